package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** A {@link ServiceLab} for offers and answers in a call from alice to bob. */
abstract class AgreementLab extends ServiceLab {
    static final String SDP = "application/sdp";
    static final String LONG_TAG = "AES_CM_128_HMAC_SHA1_80";
    static final String SHORT_TAG = "AES_CM_128_HMAC_SHA1_32";

    private static final Map<String, String> FORMATS = Map.of(
            "efficient", "AMR-WB/16000",
            "aligned", "AMR-WB/16000\na=fmtp:%1$s octet-align=1",
            "slow", "AMR-WB/16000\na=fmtp:%1$s mode-set=0,1,2",
            "evs", "EVS/16000",
            "opus", "opus/48000/2",
            "pcmu", "PCMU/8000",
            "pcma", "PCMA/8000",
            "dtmf", "telephone-event/16000\na=fmtp:%1$s 0-15",
            "noise", "CN/8000");

    Side alice;
    Side bob;

    /** One party's dialog. */
    final class Side {
        final Peer peer;
        final SipMessage dialog;
        private Text sent;

        Side(Peer peer, SipMessage dialog) {
            this.peer = peer;
            this.dialog = dialog;
        }

        void send(Text request) {
            sent = request;
            peer.send(request);
        }

        void offers(String sdp) {
            send(inDialog(peer, "INVITE", dialog).body(SDP, sdp));
        }

        void offers(String sdp, String info) {
            send(inDialog(peer, "INVITE", dialog).multipart(SDP, sdp, INFO, info(info)));
        }

        /** Sends a re-INVITE without an offer, answers in the ACK, and returns the server's offer. */
        SipResponse asksForAnOfferAndAnswers(String sdp) {
            SipResponse offer = expect(200, peer.exchange(inDialog(peer, "INVITE", dialog)));
            peer.send(peer.inDialog("ACK", (int) offer.cseq().number(), dialog).body(SDP, sdp));
            return offer;
        }

        /** Expects the final response to the latest request, and acknowledges it if that was an INVITE. */
        SipResponse gets(int status) {
            SipResponse response = peer.expectResponse(status);
            if (response.cseq().method().equals("INVITE")) {
                peer.send(
                        status == 200
                                ? peer.inDialog("ACK", (int) response.cseq().number(), dialog)
                                : Peer.cancelOrAck("ACK", sent));
            }
            return response;
        }

        void cancels() {
            expect(200, peer.exchange(Peer.cancelOrAck("CANCEL", sent)));
            gets(487);
        }

        SipRequest answers(String sdp) {
            SipRequest offer = expectReinvite(peer, sdp);
            assertThat(offer.callId()).isEqualTo(dialog.callId());
            return offer;
        }

        SipRequest refuses(int status) {
            SipRequest offer = peer.expectRequest("INVITE");
            peer.reply(offer, status);
            peer.expectRequest("ACK");
            return offer;
        }
    }

    Connected call(String offer, String answer) {
        Connected call = connect(invite("alice", offer, PRIVATE, "bob"), answer);
        alice = new Side(callers, call.success());
        bob = new Side(callees, call.delivered());
        return call;
    }

    /** Builds an SDP from formats such as {@code "96=efficient 0=pcmu"}. With a key among the lines, it is for SRTP. */
    static String sdp(String formats, String... lines) {
        List<String[]> pairs =
                Stream.of(formats.split(" ", -1)).map(one -> one.split("=", -1)).toList();
        String more = Stream.of(lines).map(line -> "a=" + line + "\n").collect(Collectors.joining());
        return "v=0\no=- 1 1 IN IP4 127.0.0.7\ns=-\nc=IN IP4 127.0.0.7\nt=0 0\nm=audio 4000 "
                + (more.contains("crypto") || more.contains("key-mgmt") ? "RTP/SAVP " : "RTP/AVP ")
                + pairs.stream().map(pair -> pair[0]).collect(Collectors.joining(" ", "", "\n"))
                + pairs.stream()
                        .map(pair -> ("a=rtpmap:%1$s " + FORMATS.get(pair[1]) + "\n").formatted(pair[0]))
                        .collect(Collectors.joining())
                + more + "m=application 4002 udp MCPTT\n";
    }

    static String crypto(int tag, String suite, String key) {
        return "crypto:" + tag + " " + suite + " inline:" + key;
    }

    /** Returns the profile and payload types of the message's audio stream, such as {@code RTP/AVP 96 0}. */
    static String audio(SipMessage message) {
        return lines(message, "m=audio ").get(0).split(" ", 3)[2];
    }

    static List<String> keys(SipMessage message) {
        return Stream.concat(lines(message, "a=crypto").stream(), lines(message, "a=key-mgmt").stream())
                .map(line -> line.substring(2))
                .toList();
    }

    static long version(SipMessage message) {
        return Long.parseLong(lines(message, "o=").get(0).split(" ", -1)[2]);
    }

    private static List<String> lines(SipMessage message, String start) {
        return body(message).lines().filter(line -> line.startsWith(start)).toList();
    }

    /** Checks that the server sends nothing more, and that the call is still up. */
    void assertSettled() {
        clock.elapseSeconds(11);
        assertThat(callers.drain()).as("alice's messages").isEmpty();
        assertThat(callees.drain()).as("bob's messages").isEmpty();
        assertThat(application.status().calls()).isEqualTo(1);
    }
}

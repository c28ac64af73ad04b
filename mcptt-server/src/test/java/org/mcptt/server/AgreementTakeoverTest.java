package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.server.AgreementLab.LONG_TAG;
import static org.mcptt.server.AgreementLab.SDP;
import static org.mcptt.server.AgreementLab.SHORT_TAG;
import static org.mcptt.server.AgreementLab.audio;
import static org.mcptt.server.AgreementLab.crypto;
import static org.mcptt.server.AgreementLab.keys;
import static org.mcptt.server.AgreementLab.sdp;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.mcptt.floor.packet.SessionMessage;
import org.mcptt.floor.packet.SessionPacket;
import org.mcptt.floor.server.Party;
import org.mcptt.server.media.CallMedia;
import org.mcptt.server.media.MediaLeg;
import org.mcptt.server.media.MediaParty;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.media.MediaTerms;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Direction;
import org.mcptt.sip.sdp.Sdp;

/** The media agreement of a call that another member takes over. */
class AgreementTakeoverTest extends ClusterLab {
    private static String keyed(String formats, String key) {
        return sdp(formats, crypto(1, LONG_TAG, key));
    }

    private void killTheOwner() {
        a.kill();
        clock.elapseSeconds(0.2);
    }

    @Test
    void theNewOwnerOffersWhatWasLastAgreedAndPassesOnANewKeyInAnAnswer() {
        startServices();
        Connected call =
                connect(invite("alice", keyed("96=efficient 0=pcmu", "A1"), PRIVATE, "bob"), keyed("0=pcmu", "B1"));
        callers.send(inDialog(callers, "INVITE", call.success()).body(SDP, keyed("98=evs 8=pcma", "A2")));
        expectReinvite(callees, keyed("8=pcma", "B2"));
        SipResponse changed = callers.expectResponse(200);
        callers.send(callers.ack(changed));

        killTheOwner();

        SipRequest toAlice = expectReinvite(callers, keyed("8=pcma", "A2"));
        SipRequest toBob = expectReinvite(callees, keyed("8=pcma", "B3"));
        assertThat(List.of(audio(toAlice), audio(toBob))).containsOnly("RTP/SAVP 8");
        assertThat(keys(toAlice)).containsExactly(crypto(1, LONG_TAG, "B2"));
        assertThat(keys(toBob)).containsExactly(crypto(1, LONG_TAG, "A2"));
        assertThat(keys(expectReinvite(callers, keyed("8=pcma", "A2")))).containsExactly(crypto(1, LONG_TAG, "B3"));
        assertThat(callees.drain()).isEmpty();
    }

    @Test
    void partiesThatChooseDifferentFormatsAtTheTakeoverEndUpWithOne() {
        startServices();
        connect(invite("alice", sdp("96=efficient 0=pcmu"), PRIVATE, "bob"), sdp("96=efficient 0=pcmu"));

        killTheOwner();
        expectReinvite(callers, sdp("0=pcmu"));
        SipRequest first = callees.expectRequest("INVITE");
        callees.reply(first, callees.response(200, first).body(SDP, sdp("96=efficient")));
        callees.expectRequest("ACK");

        assertThat(audio(expectReinvite(callees, sdp("0=pcmu")))).isEqualTo("RTP/AVP 0");
        assertThat(callers.drain()).isEmpty();
    }

    @Test
    void aSessionKeepsItsCallsMediaOverATakeoverAndGetsItsOwnBackAfterwards() {
        startServices();
        SipResponse session = expect(200, callers.exchange(from("bob", "INVITE").body(SDP, SESSION)));
        callers.send(callers.ack(session));
        FakeMediaPlane.Path path = a.media.last();
        callers.send(invite("alice", "bob").set("Answer-Mode", "Auto"));
        path.sessionControl.accept(Party.CALLER, new SessionPacket(1, false, new SessionMessage.Acknowledgement(0)));
        SipResponse success = callers.expectResponse(200);
        callers.send(callers.ack(success));
        callers.send(inDialog(callers, "INVITE", success).body(SDP, keyed("0=pcmu", "A1")));
        expectReinvite(callers, keyed("0=pcmu", "B1"));
        callers.send(callers.ack(callers.expectResponse(200)));

        killTheOwner();

        SipRequest toSession = callers.expectRequest("INVITE");
        SipRequest toCaller = callers.expectRequest("INVITE");
        assertThat(keys(toSession)).containsExactly(crypto(1, LONG_TAG, "A1"));
        assertThat(keys(toCaller)).containsExactly(crypto(1, LONG_TAG, "B1"));
        callers.reply(toSession, callers.response(200, toSession).body(SDP, keyed("0=pcmu", "B1")));
        callers.reply(toCaller, callers.response(200, toCaller).body(SDP, keyed("0=pcmu", "A1")));
        assertThat(callers.drain()).containsExactly("ACK", "ACK");

        routeTo(senderOf(toCaller));
        expect(200, callers.exchange(inDialog(callers, "BYE", success)));
        assertThat(audio(expectReinvite(callers, SESSION))).isEqualTo("RTP/AVP 96");
    }

    @Test
    void anOlderReleasesReplicaWithTheCallersWholeOfferIsNarrowed() {
        startServices();
        Sdp offer = parse(sdp("97=aligned 96=efficient", crypto(1, LONG_TAG, "A1"), crypto(2, SHORT_TAG, "A2")));
        Sdp answer = parse(sdp("96=efficient", crypto(2, SHORT_TAG, "B2")));
        MediaPolicy policy = new MediaPolicy(List.of("AMR-WB"), false, List.of(), MediaPolicy.Ice.OFF, Party.CALLER);

        CallMedia restored = new CallMedia(
                new FakeMediaPlane.Path(),
                policy,
                new CallMedia.State(true, false, leg(offer, answer), leg(answer, offer), null, null));

        assertThat(new String(
                        restored.offerAnswer().offer(Party.CALLEE).toBody().octets(), StandardCharsets.UTF_8))
                .contains("RTP/SAVP 96\r\n", crypto(2, SHORT_TAG, "A2"))
                .doesNotContain("inline:A1");
    }

    private static Sdp parse(String text) {
        return Sdp.parse(text.getBytes(StandardCharsets.UTF_8));
    }

    private static MediaLeg.State leg(Sdp own, Sdp other) {
        return new MediaLeg.State(
                new MediaParty(id("alice"), 5, null), Direction.SENDRECV, own, MediaTerms.of(other), null, false);
    }
}

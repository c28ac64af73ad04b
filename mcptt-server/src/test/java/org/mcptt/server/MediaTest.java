package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.mcptt.floor.relay.MediaPeer;
import org.mcptt.floor.server.FloorMember;
import org.mcptt.floor.server.Party;
import org.mcptt.server.config.Config;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Text;
import org.mcptt.sip.transport.Addresses;

class MediaTest extends Lab {
    private static String sdp(SipMessage message) {
        String body = Text.bodyOf(message).replace("\r\n", "\n");
        return body.substring(body.indexOf("t=0 0\n") + 6).replaceFirst("(?s)\n--mcptt.*", "");
    }

    @Test
    void theCalleeIsOfferedASubsetAndTheCallerGetsTheCalleesChoice() {
        start("media: {codecs: [amr-wb, PCMU]}");
        SipRequest delivered = sendAndExpectInvite(invite("alice", """
                c=IN IP4 127.0.0.7
                a=key-mgmt:mikey QUJD
                m=video 3000 RTP/AVP 99
                m=audio 4000 RTP/SAVP 98 96 8 0 101 102
                a=rtpmap:98 opus/48000/2
                a=rtpmap:96 AMR-WB/16000/1
                a=fmtp:96 octet-align=1
                a=rtpmap:101 telephone-event/16000
                a=rtpmap:102 telephone-event/48000
                a=ptime:20
                a=rtcp:4009
                m=application 4002 udp MCPTT
                a=fmtp:MCPTT mc_priority=9;mc_implicit_request
                """, "", "bob"));
        assertThat(sdp(delivered)).isEqualTo("""
                a=key-mgmt:mikey QUJD
                m=audio 20004 RTP/SAVP 96 0 101
                i=speech
                a=rtpmap:96 AMR-WB/16000/1
                a=fmtp:96 octet-align=1
                a=rtpmap:0 PCMU/8000
                a=rtpmap:101 telephone-event/16000
                a=ptime:20
                a=sendrecv
                m=application 20006 udp MCPTT
                a=fmtp:MCPTT mc_queueing;mc_priority=5
                """);
        assertThat(
                        sdp(
                                answer(
                                        delivered,
                                        "c=IN IP4 127.0.0.8\nm=audio 5000 RTP/SAVP 0 8\nm=application 5002 udp MCPTT\na=fmtp:MCPTT mc_queueing;mc_priority=200")))
                .isEqualTo("""
                m=video 0 RTP/AVP 99
                m=audio 20000 RTP/SAVP 0
                i=speech
                a=rtpmap:0 PCMU/8000
                a=sendrecv
                m=application 20002 udp MCPTT
                a=fmtp:MCPTT mc_priority=5;mc_implicit_request
                """);
        assertThat(media.last().peers.get(Party.CALLER).rtcp().getPort()).isEqualTo(4009);
        assertThat(media.last().members)
                .containsExactly(
                        Map.entry(Party.CALLER, new FloorMember(id("alice"), false, 5, null, null)),
                        Map.entry(Party.CALLEE, new FloorMember(id("bob"), true, 5, null, null)));
    }

    @Test
    void anOfferWithoutAFloorStreamMakesACallWithoutFloorControl() {
        start();
        Connected call = connect(invite("alice", SPEECH, "", "bob"), SPEECH);
        assertThat(sdp(call.delivered()) + sdp(call.success())).doesNotContain("m=application");
        assertThat(media.last().started).isEqualTo("no floor control");
    }

    @Test
    void aCalleeThatDeclinesTheFloorStreamMakesACallWithoutFloorControl() {
        start();
        assertThat(sdp(connect(invite("alice", "bob"), ANSWER.replace("5002", "0"))
                        .success()))
                .endsWith("m=application 0 udp MCPTT\n");
        assertThat(media.last().started).isEqualTo("no floor control");
    }

    @Test
    void withoutAnImplicitRequestTheFloorStartsIdle() {
        start();
        Connected call = connect(invite("alice", OFFER.replace(";mc_implicit_request", ""), "", "bob"), ANSWER);
        assertThat(sdp(call.success())).endsWith("a=fmtp:MCPTT mc_queueing;mc_priority=5\n");
        assertThat(media.last().started).isEqualTo("first turn: null");
    }

    @Test
    void aReInviteMovesThePeerAndHoldsWhileOurPortsStay() {
        start();
        Connected call = connect();
        SipResponse held = expect(
                200,
                callees.exchange(callees.inDialog("INVITE", 1, call.delivered())
                        .body(
                                "application/sdp",
                                ANSWER.replace("127.0.0.7", "127.0.0.8").replace("a=rtpmap", "a=sendonly\na=rtpmap"))));
        assertThat(sdp(held)).contains("m=audio 20004 ", "a=recvonly", "m=application 20006 ");
        assertThat(Bodies.of(held).sdp().orElseThrow().id())
                .isEqualTo(Bodies.of(call.delivered()).sdp().orElseThrow().id());
        assertThat(Bodies.of(held).sdp().orElseThrow().version()).isEqualTo(2);
        MediaPeer peer = media.last().peers.get(Party.CALLEE);
        assertThat(Addresses.text(peer.rtp()) + " " + peer.receives()).isEqualTo("127.0.0.8:5000 false");
    }

    @Test
    void aReInviteWithoutAnOfferGetsOursWithoutTheGrant() {
        start();
        Connected call = connect();
        SipResponse offered = expect(200, callers.exchange(callers.inDialog("INVITE", 2, call.success())));
        assertThat(sdp(offered)).contains("m=audio 20000 ").endsWith("mc_queueing;mc_priority=5\n");
        callers.send(callers.ack(offered).body("application/sdp", ANSWER));
        assertThat(media.last().peers.get(Party.CALLER).floor().getPort()).isEqualTo(5002);
    }

    @Test
    void anOfferThatTheServerCannotCarryGets488AndTheCallStays() {
        start();
        Connected call = connect();
        int sequence = 2;
        for (String offer : List.of(OFFER.replace("AMR-WB", "G7221"), SPEECH.replace("4000", "4100"))) {
            expect(
                    488,
                    callers.exchange(callers.inDialog("INVITE", sequence++, call.success())
                            .body("application/sdp", offer)));
        }
        assertThat(media.last().peers.get(Party.CALLER).rtp().getPort()).isEqualTo(4000);
        assertThat(application.status().calls()).isEqualTo(1);
    }

    @Test
    void iceIsAnsweredAsALiteAgentAndNotPassedOn() {
        start();
        Connected call = connect(
                invite(
                        "alice",
                        OFFER.replace("t=0 0", "t=0 0\na=ice-ufrag:abcd\na=ice-pwd:0123456789012345678901"),
                        "",
                        "bob"),
                ANSWER);
        assertThat(sdp(call.delivered())).doesNotContain("ice", "candidate");
        assertThat(sdp(call.success()))
                .contains(
                        "a=ice-lite\n",
                        "a=ice-ufrag:" + media.last().ice.get(Party.CALLER).replace(":abcd", "\n"),
                        "a=candidate:1 1 UDP 2130706431 127.0.0.1 20000 typ host",
                        "a=candidate:1 2 UDP 2130706430 127.0.0.1 20001 typ host",
                        "a=candidate:1 1 UDP 2130706431 127.0.0.1 20002 typ host");
    }

    @Test
    void iceIsOfferedOnRequestAndDroppedIfTheCalleeHasNone() {
        start("media: {ice: offer}");
        assertThat(sdp(connect().delivered())).contains("a=ice-lite", " 20004 typ host");
        assertThat(media.last().ice.get(Party.CALLEE)).isNull();
    }

    @Test
    void theAdvertisedSipAddressServesTheMediaToo() {
        boot("  advertise: 203.0.113.5\n" + CORE);
        Config config = Config.read(folder.resolve("server.yaml"));
        assertThat(config.sip().listen().get(0).value().uri("x")).isEqualTo("sip:x@203.0.113.5:5060");
        assertThat(Addresses.text(config.relay().value().addresses().get(0).advertised()))
                .isEqualTo("203.0.113.5");
    }
}

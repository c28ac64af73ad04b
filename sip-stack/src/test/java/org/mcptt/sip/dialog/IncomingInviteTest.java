package org.mcptt.sip.dialog;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

class IncomingInviteTest extends DialogFixture {
    @Test
    void the200IsRepeatedUntilItsAck() {
        peer.send(invite());
        SipResponse success = accept();
        clock.elapseSeconds(1.6);
        assertThat(peer.drain()).containsExactly("200", "200");
        peer.send(peer.ack(success));
        clock.elapseSeconds(60);
        assertThat(peer.drain()).isEmpty();
    }

    @Test
    void withoutAnAckTheSessionIsEnded() {
        peer.send(invite());
        accept();
        clock.elapseSeconds(32);
        assertThat(peer.drain()).endsWith("200", "BYE");
        assertThat(told).containsExactly("ended NO_ACK");
    }

    @Test
    void ourByeWaitsForTheAck() {
        peer.send(invite());
        SipResponse success = accept();
        session.bye();
        assertThat(peer.drain()).isEmpty();
        peer.send(peer.ack(success));
        assertThat(peer.drain()).containsExactly("BYE");
    }

    @Test
    void aByeThatOvertakesTheAckEndsTheSession() {
        peer.send(invite());
        SipResponse success = accept();
        assertThat(peer.exchange(peer.inDialog("BYE", 2, success)).status()).isEqualTo(200);
        peer.send(peer.ack(success));
        clock.elapseSeconds(40);
        assertThat(peer.drain()).isEmpty();
        assertThat(told).containsExactly("ended BYE");
    }

    @Test
    void aCancelThatCrossesThe200ChangesNothing() {
        Text invite = invite();
        establish(invite);
        peer.send(Peer.cancelOrAck("CANCEL", invite));
        assertThat(peer.drain()).containsExactly("200");
        assertThat(told).isEmpty();
    }

    @Test
    void crossingByesBothGet200() {
        SipResponse success = establish(invite());
        session.bye();
        peer.expectRequest("BYE");
        assertThat(peer.exchange(peer.inDialog("BYE", 2, success)).status()).isEqualTo(200);
        assertThat(told).isEmpty();
    }

    @Test
    void aByeInTheEarlyDialogWithdrawsTheInvite() {
        peer.send(invite());
        incoming.progress(SipResponse.of(180));
        peer.send(peer.inDialog("BYE", 2, peer.expectResponse(180)));
        assertThat(peer.drain()).containsExactly("200", "487");
        assertThat(told).containsExactly("withdrawn");
    }

    @Test
    void theRouteSetIsEchoedAndFollowed() {
        Peer proxy = internet.peer("udp://127.0.0.3:5070").talkingTo("udp://127.0.0.1:5060");
        SipResponse success = establish(invite().add("Record-Route", "<sip:a/b@127.0.0.3:5070;lr;x=1>, <sip:far;lr>")
                .add("Record-Route", "<sip:edge;lr>"));
        assertThat(success.headers().items("Record-Route")).hasSize(3);
        session.bye();
        SipRequest bye = proxy.expectRequest("BYE");
        assertThat(bye.uri()).isEqualTo("sip:peer@127.0.0.2:5060");
        assertThat(bye.headers().items("Route"))
                .containsExactly("<sip:a/b@127.0.0.3:5070;lr;x=1>", "<sip:far;lr>", "<sip:edge;lr>");
    }

    @Test
    void aStrictRouterGetsItsOwnUriInTheRequestLine() {
        establish(invite().add("Record-Route", "<sip:127.0.0.2:5060>"));
        session.bye();
        SipRequest bye = peer.expectRequest("BYE");
        assertThat(bye.uri()).isEqualTo("sip:127.0.0.2:5060");
        assertThat(bye.required("Route")).isEqualTo("<sip:peer@127.0.0.2:5060>");
    }

    @Test
    void aPeerBehindANatIsReachedTheWayItCame() {
        establish(invite().set("Via", "SIP/2.0/UDP 10.1.1.1:6000;rport;branch=z9hG4bKnat")
                .set("Contact", "<sip:10.1.1.1:6000>"));
        session.bye();
        assertThat(peer.expectRequest("BYE").uri()).isEqualTo("sip:10.1.1.1:6000");
    }

    @Test
    void aRequestFromAnUntrustedSourceOrWithAnotherTagChangesNothing() {
        SipResponse success = establish(invite());
        Peer stranger = internet.peer("udp://127.0.0.9:5060").talkingTo("udp://127.0.0.1:5060");
        assertThat(stranger.exchange(stranger.inDialog("BYE", 9, success)).status())
                .isEqualTo(403);
        assertThat(peer.exchange(peer.inDialog("BYE", 9, success).set("From", "<sip:x@y>;tag=other"))
                        .status())
                .isEqualTo(481);
        assertThat(peer.exchange(peer.inDialog("OPTIONS", 2, success)).status()).isEqualTo(200);
        assertThat(told).isEmpty();
    }

    @Test
    void requiredReliableResponsesGoOneAtATime() {
        peer.send(invite().set("Require", "100rel"));
        incoming.progress(SipResponse.of(183));
        incoming.progress(SipResponse.of(180));
        SipResponse first = peer.expectResponse(183);
        clock.elapseSeconds(0.5);
        assertThat(peer.drain()).containsExactly("183");
        assertThat(peer.exchange(peer.inDialog("PRACK", 2, first).set("RAck", "0 1 INVITE"))
                        .status())
                .isEqualTo(481);
        assertThat(peer.exchange(peer.inDialog("PRACK", 3, first).set("RAck", first.required("RSeq") + " 1 INVITE"))
                        .status())
                .isEqualTo(200);
        SipResponse second = peer.expectResponse(180);
        assertThat(Long.parseLong(second.required("RSeq"))).isEqualTo(Long.parseLong(first.required("RSeq")) + 1);
        accept();
        assertThat(peer.exchange(peer.inDialog("PRACK", 4, first).set("RAck", second.required("RSeq") + " 1 INVITE"))
                        .status())
                .isEqualTo(200);
    }

    @Test
    void aPrackThatNeverComesFailsTheInvite() {
        peer.send(invite().set("Require", "100rel"));
        incoming.progress(SipResponse.of(180));
        clock.elapseSeconds(32);
        assertThat(peer.drain()).endsWith("504");
        assertThat(told).containsExactly("withdrawn");
    }

    @Test
    void thePausesOfAReliableResponseDoubleWithoutLimit() {
        peer.send(invite().set("Require", "100rel"));
        incoming.progress(SipResponse.of(180));
        clock.elapseSeconds(31.9);
        assertThat(peer.drain()).filteredOn("180"::equals).hasSize(7);
    }

    @Test
    void aPrackMustNameTheInviteToo() {
        peer.send(invite().set("Require", "100rel"));
        incoming.progress(SipResponse.of(180));
        SipResponse ringing = peer.expectResponse(180);
        peer.send(peer.inDialog("PRACK", 2, ringing).set("RAck", ringing.required("RSeq") + " 7 INVITE"));
        peer.send(peer.inDialog("PRACK", 3, ringing).set("RAck", ringing.required("RSeq") + " 1 UPDATE"));
        assertThat(peer.drain()).containsExactly("481", "481");
    }

    @Test
    void ringingIsSaidAgainEachMinuteUntilTheInviteExpires() {
        peer.send(invite().set("Expires", "150"));
        incoming.progress(SipResponse.of(180));
        clock.elapseSeconds(150);
        assertThat(peer.drain()).containsExactly("100", "180", "180", "180", "487");
        assertThat(told).containsExactly("withdrawn");
    }

    @Test
    void expiresDoesNotLimitACallThatWasAnswered() {
        establish(invite().set("Expires", "10"));
        clock.elapseSeconds(100);
        assertThat(peer.drain()).isEmpty();
        assertThat(told).isEmpty();
    }

    @Test
    void offersThatComeTooEarlyAreToldDifferentPausesOfAtMostTenSeconds() {
        peer.send(invite());
        incoming.progress(SipResponse.of(180));
        SipResponse ringing = peer.expectResponse(180);
        assertThat(IntStream.range(2, 40)
                        .mapToObj(sequence -> peer.exchange(
                                peer.inDialog("UPDATE", sequence, ringing).body("application/sdp", SDP)))
                        .map(response -> Integer.valueOf(response.required("Retry-After")))
                        .distinct())
                .hasSizeGreaterThan(1)
                .allMatch(seconds -> seconds >= 0 && seconds <= 10);
        incoming.reject(SipResponse.of(480));
    }
}

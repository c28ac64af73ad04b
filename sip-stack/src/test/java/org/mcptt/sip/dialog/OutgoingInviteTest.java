package org.mcptt.sip.dialog;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

class OutgoingInviteTest extends DialogFixture {
    @Test
    void aRepeated200GetsTheSameAckAndIsHeardOnce() {
        SipRequest invite = call();
        peer.reply(invite, answer(invite));
        SipRequest ack = peer.expectRequest("ACK");
        clock.elapseSeconds(10);
        peer.reply(invite, answer(invite));
        assertThat(peer.expectRequest("ACK").encode()).isEqualTo(ack.encode());
        assertThat(told).containsExactly("accepted 4000");
    }

    @Test
    void anAnswerThatCrossesOurCancelIsAcknowledgedAndEndedThroughItsRouteSet() {
        Peer proxy = internet.peer("udp://127.0.0.3:5070").talkingTo("udp://127.0.0.1:5060");
        SipRequest invite = call();
        peer.reply(invite, 180);
        outgoing.cancel();
        peer.expectRequest("CANCEL");
        peer.reply(invite, answer(invite).add("Record-Route", "<sip:far;lr>, <sip:127.0.0.3:5070;lr>"));
        assertThat(proxy.expectRequest("ACK").headers().items("Route"))
                .containsExactly("<sip:127.0.0.3:5070;lr>", "<sip:far;lr>");
        assertThat(proxy.expectRequest("BYE").required("CSeq")).isEqualTo("2 BYE");
        assertThat(told).containsExactly("progress 180");
    }

    @Test
    void aSecondForksAnswerIsAcknowledgedAndEnded() {
        SipRequest invite = call();
        peer.reply(invite, answer(invite));
        peer.expectRequest("ACK");
        peer.reply(invite, answer(invite).set("To", invite.required("To") + ";tag=second"));
        assertThat(peer.expectRequest("ACK").to().tag()).isEqualTo("second");
        assertThat(peer.expectRequest("BYE").to().tag()).isEqualTo("second");
        assertThat(told).containsExactly("accepted 4000");
        assertThat(peer.exchange(peer.inDialog("OPTIONS", 1, invite)).status()).isEqualTo(200);
    }

    @Test
    void aReliable183IsPrackedOnceAndItsAnswerServesThe200() {
        SipRequest invite = call();
        Text early = peer.response(183, invite)
                .set("Require", "100rel")
                .set("RSeq", "7")
                .body("application/sdp", SDP);
        peer.reply(invite, early);
        SipRequest prack = peer.expectRequest("PRACK");
        assertThat(prack.required("RAck")).isEqualTo("7 1 INVITE");
        peer.reply(prack, 200);
        peer.reply(invite, early);
        peer.reply(invite, 200);
        assertThat(peer.expectRequest("ACK").required("CSeq")).isEqualTo("1 ACK");
        assertThat(told).containsExactly("progress 183", "accepted 4000");
        session.bye();
        assertThat(peer.expectRequest("BYE").required("CSeq")).isEqualTo("3 BYE");
    }

    @Test
    void aProvisionalResponseAfterThe200IsNotHeard() {
        SipRequest invite = call();
        peer.reply(invite, answer(invite));
        peer.reply(invite, 180);
        assertThat(told).containsExactly("accepted 4000");
    }

    @Test
    void a422IsMetWithALongerIntervalOnce() {
        SipRequest invite = call();
        peer.reply(invite, peer.response(422, invite).set("Min-SE", "3600"));
        peer.expectRequest("ACK");
        SipRequest again = peer.expectRequest("INVITE");
        assertThat(again.required("Session-Expires") + again.required("Min-SE") + again.cseq())
                .isEqualTo("360036002 INVITE");
        peer.reply(again, peer.response(422, again).set("Min-SE", "3600"));
        assertThat(told).containsExactly("failed 422");
    }

    @Test
    void aByeThatOvertakesThe200FailsTheCall() {
        SipRequest invite = call();
        assertThat(peer.exchange(peer.inDialog("BYE", 1, invite)).status()).isEqualTo(200);
        peer.reply(invite, answer(invite));
        assertThat(peer.drain()).containsExactly("ACK", "BYE");
        assertThat(told).containsExactly("failed 480");
    }

    @Test
    void anOfferThatOvertakesThe200Gets491() {
        SipRequest invite = call();
        assertThat(peer.exchange(peer.inDialog("UPDATE", 1, invite).body("application/sdp", SDP))
                        .status())
                .isEqualTo(491);
    }

    @Test
    void anAnswerWithoutContactIsAcknowledgedTheWayTheInviteWent() {
        SipRequest invite = call();
        peer.reply(invite, answer(invite).without("Contact"));
        assertThat(peer.expectRequest("ACK").uri()).isEqualTo("sip:peer@example.org");
    }
}

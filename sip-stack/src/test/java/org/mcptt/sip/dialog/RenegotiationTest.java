package org.mcptt.sip.dialog;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.testing.Text;

class RenegotiationTest extends DialogFixture {
    private Text timed(String sessionExpires) {
        return invite().set("Supported", "timer").set("Session-Expires", sessionExpires);
    }

    @Test
    void tooShortAnIntervalGets422() {
        SipResponse response = peer.exchange(timed("30"));
        assertThat(response.status() + " " + response.required("Min-SE")).isEqualTo("422 90");
    }

    @Test
    void aCallerWithoutTimersIsAskedForNone() {
        assertThat(establish(invite()).header("Session-Expires")).isEmpty();
    }

    @Test
    void aTimerThatOnlyTheProxyWantsIsOursToRefresh() {
        SipResponse success = establish(invite().set("Session-Expires", "600"));
        assertThat(success.required("Session-Expires")).isEqualTo("600;refresher=uas");
        assertThat(success.header("Require")).isEmpty();
    }

    @Test
    void anUpdateRestartsTheTimerAndAMissedRefreshEndsTheSession() {
        SipResponse success = establish(timed("90"));
        assertThat(success.required("Session-Expires") + " " + success.required("Require"))
                .isEqualTo("90;refresher=uac timer");
        clock.elapseSeconds(45);
        SipResponse refreshed = peer.exchange(
                peer.inDialog("UPDATE", 2, success).set("k", "timer").set("x", "90;refresher=uac"));
        assertThat(refreshed.status()).isEqualTo(200);
        assertThat(refreshed.body()).isEmpty();
        clock.elapseSeconds(59);
        assertThat(peer.drain()).isEmpty();
        clock.elapseSeconds(1);
        assertThat(peer.drain()).containsExactly("BYE");
        assertThat(told).containsExactly("ended NOT_REFRESHED");
    }

    @Test
    void weRefreshByUpdateWhereItIsAllowedAndEndIfNoAnswerComes() {
        establish(timed("100;refresher=uas").set("Allow", "INVITE, UPDATE"));
        clock.elapseSeconds(50);
        SipRequest update = peer.expectRequest("UPDATE");
        assertThat(update.required("Session-Expires")).isEqualTo("100;refresher=uac");
        peer.reply(update, peer.response(200, update).set("Session-Expires", "100;refresher=uac"));
        clock.elapseSeconds(50 + 33);
        assertThat(peer.drain()).startsWith("UPDATE").contains("BYE");
        assertThat(told).containsExactly("ended PEER_GONE");
    }

    @Test
    void otherwiseWeRefreshByReInviteWithTheSameDescription() {
        SipResponse success = establish(timed("100;refresher=uas"));
        clock.elapseSeconds(50);
        SipRequest reInvite = peer.expectRequest("INVITE");
        assertThat(reInvite.body()).isEqualTo(success.body());
        peer.reply(reInvite, answer(reInvite));
        peer.reply(reInvite, answer(reInvite));
        assertThat(peer.drain()).containsExactly("ACK", "ACK");
        assertThat(told).containsExactly("answered 4000");
    }

    @Test
    void aReInviteWithoutAnOfferGetsOursAndItsAckBringsTheAnswer() {
        SipResponse success = establish(invite());
        SipResponse offered = peer.exchange(peer.inDialog("INVITE", 2, success));
        assertThat(offered.body()).isEqualTo(success.body());
        assertThat(peer.exchange(peer.inDialog("UPDATE", 3, success).body("application/sdp", SDP))
                        .status())
                .isEqualTo(491);
        peer.send(peer.ack(offered).body("application/sdp", SDP.replace("4000", "4100")));
        assertThat(told).containsExactly("answered 4100");
    }

    @Test
    void glareGets491BothWaysAndBothRetriesSucceed() {
        SipResponse success = establish(invite());
        session.offer(sdp(5002));
        SipRequest ours = peer.expectRequest("INVITE");
        assertThat(Bodies.of(ours).sdp().orElseThrow().version()).isEqualTo(2);
        assertThat(peer.exchange(peer.inDialog("INVITE", 2, success).body("application/sdp", SDP))
                        .status())
                .isEqualTo(491);
        peer.reply(ours, 491);
        peer.expectRequest("ACK");
        clock.elapseSeconds(2);
        SipRequest again = peer.expectRequest("INVITE");
        peer.drain();
        peer.reply(again, answer(again));
        peer.expectRequest("ACK");
        assertThat(peer.exchange(peer.inDialog("INVITE", 3, success).body("application/sdp", SDP))
                        .status())
                .isEqualTo(200);
        assertThat(told).containsExactly("answered 4000", "offered 4000");
    }

    @Test
    void theSideThatCalledWaitsLongerAfterA491() {
        SipRequest invite = call();
        peer.reply(invite, answer(invite));
        peer.expectRequest("ACK");
        session.offer(sdp(5002));
        peer.reply(peer.expectRequest("INVITE"), 491);
        clock.elapseSeconds(2.09);
        assertThat(peer.drain()).containsExactly("ACK");
        clock.elapseSeconds(1.91);
        assertThat(peer.drain()).startsWith("INVITE");
    }

    @Test
    void aReInviteThatOvertakesTheAckIsServedAndMovesTheTarget() {
        peer.send(invite());
        SipResponse success = accept();
        SipResponse second = peer.exchange(peer.inDialog("INVITE", 2, success)
                .set("Contact", "<sip:moved@127.0.0.2>")
                .body("application/sdp", SDP));
        peer.send(peer.ack(success));
        peer.send(peer.ack(second));
        clock.elapseSeconds(40);
        session.bye();
        assertThat(peer.expectRequest("BYE").uri()).isEqualTo("sip:moved@127.0.0.2");
    }

    @Test
    void aReInviteThatCrossesOurByeGets481() {
        SipResponse success = establish(invite());
        session.bye();
        peer.expectRequest("BYE");
        assertThat(peer.exchange(peer.inDialog("INVITE", 2, success)).status()).isEqualTo(481);
    }

    @Test
    void theAnswerToOurReInviteIsAcknowledgedEvenAfterABye() {
        SipResponse success = establish(invite());
        session.offer(sdp(5002));
        SipRequest ours = peer.expectRequest("INVITE");
        peer.exchange(peer.inDialog("BYE", 2, success));
        peer.reply(ours, answer(ours));
        assertThat(peer.drain()).containsExactly("ACK");
        assertThat(told).containsExactly("ended BYE");
    }

    @ParameterizedTest
    @CsvSource({"200, 0", "405, 0", "481, 1", "408, 1"})
    void aProbeEndsOnlyASessionThatThePeerHasLost(int status, int endings) {
        establish(invite());
        session.probe();
        peer.reply(peer.expectRequest("OPTIONS"), status);
        assertThat(told).hasSize(endings);
    }

    @Test
    void ourRefreshCarriesTheGreatestMinSeThatThePeersRequestsHad() {
        SipResponse success =
                establish(timed("200;refresher=uas").set("Allow", "UPDATE").set("Min-SE", "150"));
        peer.exchange(peer.inDialog("UPDATE", 2, success)
                .set("Supported", "timer")
                .set("Session-Expires", "200;refresher=uas")
                .set("Min-SE", "120"));
        clock.elapseSeconds(100);
        assertThat(peer.expectRequest("UPDATE").header("Min-SE")).contains("150");
    }

    @Test
    void theVersionOfARefusedOfferIsNotUsedForAnother() {
        establish(invite());
        session.offer(sdp(6000));
        SipRequest refused = peer.expectRequest("INVITE");
        peer.reply(refused, 488);
        peer.expectRequest("ACK");
        session.offer(sdp(7000));
        assertThat(Sdp.parse(peer.expectRequest("INVITE").body()).version())
                .isEqualTo(Sdp.parse(refused.body()).version() + 1);
    }

    @Test
    void onlyReliableResponsesToAReInviteArePrackedAndOnlyInOrder() {
        establish(invite());
        session.offer(sdp(6000));
        SipRequest reInvite = peer.expectRequest("INVITE");
        peer.reply(reInvite, peer.response(180, reInvite).set("RSeq", "4"));
        for (String rseq : List.of("5", "7", "6", "6")) {
            peer.reply(
                    reInvite,
                    peer.response(183, reInvite).set("Require", "100rel").set("RSeq", rseq));
        }
        assertThat(peer.expectRequest("PRACK").required("RAck")).startsWith("5 ");
        assertThat(peer.expectRequest("PRACK").required("RAck")).startsWith("6 ");
        assertThat(peer.drain()).isEmpty();
    }

    @Test
    void anInfoThatFindsNoDialogEndsTheSession() {
        establish(invite());
        session.inform(McpttInfo.EMPTY);
        peer.reply(peer.expectRequest("INFO"), 481);
        assertThat(told).containsExactly("ended PEER_GONE");
    }
}

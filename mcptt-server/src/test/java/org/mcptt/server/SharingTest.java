package org.mcptt.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLEncoder;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.mcptt.server.cluster.failover.Grid;
import org.mcptt.server.cluster.failover.GridEntry;
import org.mcptt.sip.body.AliasPresence;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** Any member serves any user. */
class SharingTest extends ClusterLab {

    private List<String> medics(Host host) {
        return host.service.controls().users().aliases(clock.now()).get(0).holders();
    }

    private void postVia(Host host, Text request) {
        via(host);
        callers.post(request);
    }

    @Test
    void anOrdinaryCallAsksNoOtherMemberAnything() {
        begin();
        setting("bob", "automatic");
        via(c);
        int before = grids.questions;
        Connected call = connect();
        assertThat(mode(call.delivered())).isEqualTo("Answer-Mode: Auto");
        hangUp(callers, call.success(), callees);
        clock.elapseSeconds(1);
        assertThat(grids.questions).isEqualTo(before);
        assertThat(grids.entries(Grid.Kind.MARKS)).isEmpty();
    }

    @Test
    void aBusyUserIsBusyEverywhereAndFreeTheMomentTheCallEnds() {
        begin();
        Connected call = connect();
        via(b);
        assertThat(refusal(invite("carol", "bob"))).isEqualTo("486");
        assertThat(refusal(invite("alice", "carol"))).isEqualTo("486/124");
        clock.elapseSeconds(1);
        via(c);
        assertThat(refusal(invite("carol", "bob")))
                .as("after the refused call's marks have gone")
                .isEqualTo("486");
        via(a);
        hangUp(callers, call.success(), callees);
        via(b);
        connect(invite("bob", "alice"), ANSWER);
    }

    @RepeatedTest(8)
    void ofThreeCallsAtOnceToOneUserExactlyOneGetsThrough(RepetitionInfo repetition) {
        begin();
        if (repetition.getCurrentRepetition() % 2 == 0) {
            // A mark that was left behind makes all three ask.
            grids.entries(Grid.Kind.MARKS).put(id("bob"), new GridEntry("gone", 1, new byte[0]));
        }
        postVia(a, invite("alice", "bob"));
        postVia(b, invite("carol", "bob"));
        postVia(c, invite("dave", "bob"));
        assertThat(callees.drain()).containsExactly("INVITE");
        assertThat(callers.drain()).filteredOn(status -> !status.equals("100")).containsExactly("486", "486");
    }

    @Test
    void aFrozenMemberHoldsUpNoCallForLong() {
        begin();
        connect(invite("carol", "dave"), ANSWER);
        c.freeze();
        via(b);
        callers.send(calling("alice", PRIVATE + EMERGENCY, "bob"));
        clock.elapseSeconds(0.2);
        invited("bob");
        c.kill();
    }

    @Test
    void anEmergencyEndsTheCalleesCallOnAnotherMember() {
        begin();
        connect(invite("carol", "bob"), ANSWER);
        via(b);
        callers.send(calling("alice", PRIVATE + EMERGENCY, "bob"));
        assertThat(hungUp(callees).required("Reason")).startsWith("preemption");
        hungUp(callers);
        assertThat(senderOf(invited("bob"))).isSameAs(b);
    }

    @Test
    void twoMembersDoNotBothGiveOutAnAliasOfOneHolder() {
        begin();
        postVia(a, publishAliases("bob", "", MEDIC));
        postVia(b, publishAliases("carol", "", MEDIC));
        clock.elapseSeconds(0.1);
        assertThat(callers.drain()).containsExactly("200", "200");
        hosts.forEach(host -> assertThat(medics(host)).containsExactly(id("bob")));

        via(c);
        expect(200, callers.ask(thirdPartyRegister("bob", 0)));
        register("bob");
        hosts.forEach(host -> assertThat(medics(host)).isEmpty());
    }

    @Test
    void twoDevicesOfOneIdentityThatRegisterAtOnceAreBothKept() {
        begin();
        for (Host host : List.of(a, b)) {
            postVia(
                    host,
                    thirdPartyRegister("erin", 600)
                            .body(
                                    "message/sip",
                                    handsetRegister("<sip:erin@" + host.address + ">;+g.3gpp.mcptt", "")
                                            .octets()));
        }
        clock.elapseSeconds(0.1);
        assertThat(callers.drain()).containsExactly("200", "200");
        assertThat(c.disk.registrations().load().get(impu("erin")).registrations())
                .hasSize(2);
    }

    @Test
    void aSubscriberOnOneMemberHearsWhatItsPublicationOnAnotherCameTo() {
        begin();
        expect(
                200,
                callers.ask(from("bob", "SUBSCRIBE")
                        .set("Event", "presence")
                        .set("Expires", "100")
                        .body(INFO, info(plain("request-type", AliasPresence.REQUEST_TYPE)))));
        callers.reply(callers.request("NOTIFY"), 200);
        via(b);
        callers.send(publishAliases("bob", "", MEDIC));
        callers.reply(callers.request("NOTIFY"), 200);
        String tag = callers.response(200).required("SIP-ETag");
        SipRequest last = callers.request("NOTIFY");
        callers.reply(last, 200);
        assertThat(body(last)).contains(MEDIC, ">p1<");
        via(c);
        expect(
                200,
                callers.ask(from("bob", "PUBLISH")
                        .set("Event", "presence")
                        .set("Expires", FOR_EVER)
                        .set("SIP-If-Match", tag)));
    }

    @Test
    void requestsInADialogAreServedWhereverTheyArrive() {
        begin();
        Text invite = invite("alice", "bob");
        SipRequest delivered = deliver(invite);
        callees.reply(delivered, callees.response(200, delivered).body("application/sdp", ANSWER));
        callees.request("ACK");
        SipResponse success = callers.response(200);
        via(b);
        callers.send(callers.ack(success));
        clock.elapseSeconds(2);
        assertThat(callers.drain()).as("repeats of the 200").isEmpty();
        assertThat(senderOf(expect(200, reinvite(callers, success, OFFER, "")))).isSameAs(a);
        via(c);
        hangUp(callees, delivered, callers);
        expect(481, callers.ask(inDialog(callers, "BYE", success)));
    }

    @Test
    void soIsACancel() {
        begin();
        Text invite = invite("alice", "bob");
        callers.send(invite);
        SipRequest delivered = ringing("bob");
        callers.response(180);
        via(b);
        callers.send(Peer.companion("CANCEL", invite));
        assertThat(callers.drain()).containsExactlyInAnyOrder("200", "487");
        cancelled(callees, callees.request("CANCEL"), delivered);
    }

    @Test
    void andAReferOnASessionThatAnotherMemberHas() {
        begin();
        SipResponse session = expect(200, callers.ask(from("alice", "INVITE").body("application/sdp", SESSION)));
        callers.send(callers.ack(session));
        via(b);
        expect(
                200,
                callers.ask(from("alice", "REFER")
                        .set("Refer-To", "<cid:list@example.org>")
                        .set("Refer-Sub", "false")
                        .set("Target-Dialog", session.callId())
                        .body(
                                LIST,
                                list(id("bob") + "?body="
                                        + URLEncoder.encode(info(PRIVATE), UTF_8)
                                                .replace("+", "%20")))));
        assertThat(senderOf(invited("bob"))).isSameAs(a);
    }

    @Test
    void aTransferIsAskedForOnOneMemberAndCarriedOutOnAnotherThoughTheFirstDies() {
        user("bob", ALL, "may-call: ['" + id("alice") + "']");
        begin();
        connect();
        via(b);
        relay(
                callers,
                message(
                        "alice",
                        "bob",
                        plain("request-type", "transfer-private-call-request")
                                + uri("mcptt-called-party-id", id("carol"))),
                callees);
        b.kill();
        via(c);
        connect(calling("bob", PRIVATE + plain("call-transfer-ind", "true"), "carol"), ANSWER);
        assertThat(calls()).containsExactly(1, 1);
        assertThat(refusal(calling("bob", PRIVATE + plain("call-transfer-ind", "true"), "carol")))
                .startsWith("403/");
    }

    @Test
    void aRingingCalleeForwardsThroughAnotherMember() {
        begin("forwarding: server");
        callers.send(invite("bob", "alice"));
        SipRequest first = ringing("alice");
        callers.response(180);
        via(b);
        callers.send(message(
                "alice",
                "bob",
                plain("request-type", "forward-private-call-request") + uri("mcptt-called-party-id", id("carol"))));
        assertThat(callers.drain()).containsExactlyInAnyOrder("181", "200");
        cancelled(callees, callees.request("CANCEL"), first);
        assertThat(senderOf(invited("carol"))).isSameAs(a);
    }

    @Test
    void allThatWasAcknowledgedSurvivesARestartOfAllWhicheverStartsFirst() {
        begin();
        c.kill();
        setting("bob", "automatic");
        activate("carol", MEDIC);
        expect(200, callers.ask(thirdPartyRegister("dave", 0)));
        a.kill();
        b.kill();
        grids.wipe();
        Stream.of(c, b).forEach(Host::start);

        via(c);
        assertThat(mode(tryCall(invite("alice", "bob")))).isEqualTo("Answer-Mode: Auto");
        assertThat(medics(c)).containsExactly(id("carol"));
        assertThat(refusal(invite("alice", "dave"))).isEqualTo("404");
        assertThat(c.disk.registrations().load())
                .isEqualTo(b.disk.registrations().load())
                .hasSize(3);
    }

    @Test
    void theStoreOfASingleNodeIsTakenOverWhole() {
        hosts = List.of(a);
        begin();
        setting("bob", "automatic");
        activate("carol", MEDIC);
        a.kill();
        a.stamps.clear();
        grids.wipe();
        hosts = List.of(a, b);
        Stream.of(b, a).forEach(Host::start);
        assertThat(b.disk.registrations().load())
                .isEqualTo(a.disk.registrations().load())
                .hasSize(4);
        assertThat(medics(b)).containsExactly(id("carol"));
    }

    @Test
    void aMemberThatFindsNobodySaysThatItIsAlone() {
        hosts = List.of(a);
        begin();
        assertThat(a.roster().problems()).containsExactly("this member is alone: its calls would not outlive it");
        hosts = List.of(a, b);
        b.start();
        assertThat(a.roster().problems()).isEmpty();
    }

    @Test
    void membersWithOtherUsersSaySoAndSignNobodyOff() {
        begin();
        assertThat(a.roster().problems()).isEmpty();
        c.kill();
        assertThat(a.roster().problems()).containsExactly("the member 127.0.0.12:7800 is missing");
        users.remove("dave");
        users.remove("~");
        c.start();
        assertThat(a.roster().problems()).singleElement().asString().contains("127.0.0.12:7800 has other users");
        assertThat(c.roster().problems()).hasSize(2);
        assertThat(a.status().registeredUsers()).isEqualTo(4);

        for (Host host : List.of(a, b)) {
            host.service.controls().userReload().replace(c.service.controls().directory(), clock.now());
            clock.elapseSeconds(1);
        }
        assertThat(c.roster().problems()).isEmpty();
        assertThat(c.status().registeredUsers()).isEqualTo(3);
    }
}

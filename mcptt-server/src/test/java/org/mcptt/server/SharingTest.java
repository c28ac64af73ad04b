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

/** Tests that the members of a cluster share their state, so that any member can serve any user. */
class SharingTest extends ClusterLab {

    private List<String> medics(Host host) {
        return host.service.controls().users().aliases(clock.now()).get(0).holders();
    }

    private void postVia(Host host, Text request) {
        routeTo(host);
        callers.sendWithoutSettling(request);
    }

    @Test
    void anOrdinaryCallAsksNoOtherMemberAnything() {
        startServices();
        publishSetting("bob", "automatic");
        routeTo(c);
        int before = grids.requests;
        Connected call = connect();
        assertThat(mode(call.delivered())).isEqualTo("Answer-Mode: Auto");
        hangUp(callers, call.success(), callees);
        clock.elapseSeconds(1);
        assertThat(grids.requests).isEqualTo(before);
        assertThat(grids.entries(Grid.Kind.LOCKS)).isEmpty();
    }

    @Test
    void aBusyUserIsBusyEverywhereAndFreeTheMomentTheCallEnds() {
        startServices();
        Connected call = connect();
        routeTo(b);
        assertThat(expectRefusal(invite("carol", "bob"))).isEqualTo("486");
        assertThat(expectRefusal(invite("alice", "carol"))).isEqualTo("486/124");
        clock.elapseSeconds(1);
        routeTo(c);
        assertThat(expectRefusal(invite("carol", "bob")))
                .as("after the refused call's busy markers have gone")
                .isEqualTo("486");
        routeTo(a);
        hangUp(callers, call.success(), callees);
        routeTo(b);
        connect(invite("bob", "alice"), ANSWER);
    }

    @RepeatedTest(8)
    void ofThreeCallsAtOnceToOneUserExactlyOneGetsThrough(RepetitionInfo repetition) {
        startServices();
        if (repetition.getCurrentRepetition() % 2 == 0) {
            // A stale busy marker makes all three members query the others.
            grids.entries(Grid.Kind.LOCKS).put(id("bob"), new GridEntry("gone", 1, new byte[0]));
        }
        postVia(a, invite("alice", "bob"));
        postVia(b, invite("carol", "bob"));
        postVia(c, invite("dave", "bob"));
        assertThat(callees.drain()).containsExactly("INVITE");
        assertThat(callers.drain()).filteredOn(status -> !status.equals("100")).containsExactly("486", "486");
    }

    @Test
    void aPausedMemberDelaysNoCallForLong() {
        startServices();
        connect(invite("carol", "dave"), ANSWER);
        c.freeze();
        routeTo(b);
        callers.send(inviteWithInfo("alice", PRIVATE + EMERGENCY, "bob"));
        clock.elapseSeconds(0.2);
        expectInvite("bob");
        c.kill();
    }

    @Test
    void anEmergencyEndsTheCalleesCallOnAnotherMember() {
        startServices();
        connect(invite("carol", "bob"), ANSWER);
        routeTo(b);
        callers.send(inviteWithInfo("alice", PRIVATE + EMERGENCY, "bob"));
        assertThat(expectBye(callees).required("Reason")).startsWith("preemption");
        expectBye(callers);
        assertThat(senderOf(expectInvite("bob"))).isSameAs(b);
    }

    @Test
    void twoMembersDoNotBothGiveOutAnAliasOfOneHolder() {
        startServices();
        postVia(a, publishAliases("bob", "", MEDIC));
        postVia(b, publishAliases("carol", "", MEDIC));
        clock.elapseSeconds(0.1);
        assertThat(callers.drain()).containsExactly("200", "200");
        hosts.forEach(host -> assertThat(medics(host)).containsExactly(id("bob")));

        routeTo(c);
        expect(200, callers.exchange(thirdPartyRegister("bob", 0)));
        register("bob");
        hosts.forEach(host -> assertThat(medics(host)).isEmpty());
    }

    @Test
    void twoDevicesOfOneIdentityThatRegisterAtOnceAreBothKept() {
        startServices();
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
    void aSubscriberOnOneMemberIsNotifiedOfItsPublicationOnAnother() {
        startServices();
        expect(
                200,
                callers.exchange(from("bob", "SUBSCRIBE")
                        .set("Event", "presence")
                        .set("Expires", "100")
                        .body(INFO, info(plain("request-type", AliasPresence.REQUEST_TYPE)))));
        callers.reply(callers.expectRequest("NOTIFY"), 200);
        routeTo(b);
        callers.send(publishAliases("bob", "", MEDIC));
        callers.reply(callers.expectRequest("NOTIFY"), 200);
        String tag = callers.expectResponse(200).required("SIP-ETag");
        SipRequest last = callers.expectRequest("NOTIFY");
        callers.reply(last, 200);
        assertThat(body(last)).contains(MEDIC, ">p1<");
        routeTo(c);
        expect(
                200,
                callers.exchange(from("bob", "PUBLISH")
                        .set("Event", "presence")
                        .set("Expires", FOR_EVER)
                        .set("SIP-If-Match", tag)));
    }

    @Test
    void requestsInADialogAreServedWhereverTheyArrive() {
        startServices();
        Text invite = invite("alice", "bob");
        SipRequest delivered = sendAndExpectInvite(invite);
        callees.reply(delivered, callees.response(200, delivered).body("application/sdp", ANSWER));
        callees.expectRequest("ACK");
        SipResponse success = callers.expectResponse(200);
        routeTo(b);
        callers.send(callers.ack(success));
        clock.elapseSeconds(2);
        assertThat(callers.drain()).as("repeats of the 200").isEmpty();
        assertThat(senderOf(expect(200, reinvite(callers, success, OFFER, "")))).isSameAs(a);
        routeTo(c);
        hangUp(callees, delivered, callers);
        expect(481, callers.exchange(inDialog(callers, "BYE", success)));
    }

    @Test
    void soIsACancel() {
        startServices();
        Text invite = invite("alice", "bob");
        callers.send(invite);
        SipRequest delivered = expectInviteAndRing("bob");
        callers.expectResponse(180);
        routeTo(b);
        callers.send(Peer.cancelOrAck("CANCEL", invite));
        assertThat(callers.drain()).containsExactlyInAnyOrder("200", "487");
        acceptCancel(callees, callees.expectRequest("CANCEL"), delivered);
    }

    @Test
    void aReferIsServedForASessionThatAnotherMemberOwns() {
        startServices();
        SipResponse session =
                expect(200, callers.exchange(from("alice", "INVITE").body("application/sdp", SESSION)));
        callers.send(callers.ack(session));
        routeTo(b);
        expect(
                200,
                callers.exchange(from("alice", "REFER")
                        .set("Refer-To", "<cid:list@example.org>")
                        .set("Refer-Sub", "false")
                        .set("Target-Dialog", session.callId())
                        .body(
                                LIST,
                                list(id("bob") + "?body="
                                        + URLEncoder.encode(info(PRIVATE), UTF_8)
                                                .replace("+", "%20")))));
        assertThat(senderOf(expectInvite("bob"))).isSameAs(a);
    }

    @Test
    void aTransferIsAskedForOnOneMemberAndCarriedOutOnAnotherThoughTheFirstDies() {
        user("bob", ALL, "may-call: ['" + id("alice") + "']");
        startServices();
        connect();
        routeTo(b);
        sendAndExpectMessage(
                callers,
                message(
                        "alice",
                        "bob",
                        plain("request-type", "transfer-private-call-request")
                                + uri("mcptt-called-party-id", id("carol"))),
                callees);
        b.kill();
        routeTo(c);
        connect(inviteWithInfo("bob", PRIVATE + plain("call-transfer-ind", "true"), "carol"), ANSWER);
        assertThat(calls()).containsExactly(1, 1);
        assertThat(expectRefusal(inviteWithInfo("bob", PRIVATE + plain("call-transfer-ind", "true"), "carol")))
                .startsWith("403/");
    }

    @Test
    void aRingingCalleeForwardsThroughAnotherMember() {
        startServices("forwarding: server");
        callers.send(invite("bob", "alice"));
        SipRequest first = expectInviteAndRing("alice");
        callers.expectResponse(180);
        routeTo(b);
        callers.send(message(
                "alice",
                "bob",
                plain("request-type", "forward-private-call-request") + uri("mcptt-called-party-id", id("carol"))));
        assertThat(callers.drain()).containsExactlyInAnyOrder("181", "200");
        acceptCancel(callees, callees.expectRequest("CANCEL"), first);
        assertThat(senderOf(expectInvite("carol"))).isSameAs(a);
    }

    @Test
    void allThatWasAcknowledgedSurvivesARestartOfAllWhicheverStartsFirst() {
        startServices();
        c.kill();
        publishSetting("bob", "automatic");
        activate("carol", MEDIC);
        expect(200, callers.exchange(thirdPartyRegister("dave", 0)));
        a.kill();
        b.kill();
        grids.wipe();
        Stream.of(c, b).forEach(Host::start);

        routeTo(c);
        assertThat(mode(callBusyCallee(invite("alice", "bob")))).isEqualTo("Answer-Mode: Auto");
        assertThat(medics(c)).containsExactly(id("carol"));
        assertThat(expectRefusal(invite("alice", "dave"))).isEqualTo("404");
        assertThat(c.disk.registrations().load())
                .isEqualTo(b.disk.registrations().load())
                .hasSize(3);
    }

    @Test
    void theStoreOfASingleNodeIsTakenOverWhole() {
        hosts = List.of(a);
        startServices();
        publishSetting("bob", "automatic");
        activate("carol", MEDIC);
        a.kill();
        a.timestamps.clear();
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
        startServices();
        assertThat(a.clusterStatus().problems())
                .containsExactly("this member is alone: its calls would not outlive it");
        hosts = List.of(a, b);
        b.start();
        assertThat(a.clusterStatus().problems()).isEmpty();
    }

    @Test
    void membersWithOtherUsersSaySoAndSignNobodyOff() {
        startServices();
        assertThat(a.clusterStatus().problems()).isEmpty();
        c.kill();
        assertThat(a.clusterStatus().problems()).containsExactly("the member 127.0.0.12:7800 is missing");
        users.remove("dave");
        users.remove("~");
        c.start();
        assertThat(a.clusterStatus().problems()).singleElement().asString().contains("127.0.0.12:7800 has other users");
        assertThat(c.clusterStatus().problems()).hasSize(2);
        assertThat(a.status().registeredUsers()).isEqualTo(4);

        for (Host host : List.of(a, b)) {
            host.service.controls().userReload().replace(c.service.controls().directory(), clock.now());
            clock.elapseSeconds(1);
        }
        assertThat(c.clusterStatus().problems()).isEmpty();
        assertThat(c.status().registeredUsers()).isEqualTo(3);
    }
}

package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.floor.packet.SessionMessage;
import org.mcptt.floor.packet.SessionPacket;
import org.mcptt.floor.server.Party;
import org.mcptt.server.admin.ServerStatus;
import org.mcptt.server.cluster.failover.Grid;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;

/** Tests failover and migration: the other members take over the calls of one that fails or drains. */
class TakeoverTest extends ClusterLab {

    private static long version(SipMessage message) {
        return Bodies.of(message).sdp().orElseThrow().version();
    }

    @Test
    void oneSurvivorGoesOnWithBothDialogsTheFloorAndTheRecord() {
        startServices();
        Connected call = connect();
        a.media.last().holder = Party.CALLEE;
        a.media.last().floorChanged.run();
        a.kill();

        SipRequest toCaller = callers.expectRequest("INVITE");
        SipRequest toCallee = callees.expectRequest("INVITE");
        Host newOwner = senderOf(toCaller);
        assertThat(toCaller.callId()).isEqualTo(call.success().callId());
        assertThat(toCaller.from().tag()).isEqualTo(call.success().to().tag());
        assertThat(toCaller.to().tag()).isEqualTo(call.success().from().tag());
        assertThat(toCallee.callId()).isEqualTo(call.delivered().callId());
        assertThat(toCallee.cseq().number())
                .isGreaterThan(call.delivered().cseq().number());

        assertThat(Bodies.of(toCaller).sdp().orElseThrow().id())
                .isEqualTo(Bodies.of(call.success()).sdp().orElseThrow().id());
        assertThat(version(toCaller)).isEqualTo(version(call.success()) + 1);
        assertThat(body(toCaller))
                .contains("mc_queueing;mc_priority=5")
                .doesNotContain("mc_granted", "mc_implicit_request");

        callers.reply(toCaller, callers.response(200, toCaller).body("application/sdp", OFFER));
        callers.expectRequest("ACK");
        assertThat(newOwner.media.last().started)
                .as("before the callee knows the new ports")
                .isNull();
        callees.reply(toCallee, callees.response(200, toCallee).body("application/sdp", ANSWER));
        callees.expectRequest("ACK");
        assertThat(newOwner.media.last().started).isEqualTo("first turn: CALLEE");
        assertThat(newOwner.media.last().peers).isEqualTo(a.media.last().peers);
        assertThat(newOwner.media.last().members).isEqualTo(a.media.last().members);

        clock.elapseSeconds(20);
        assertThat(calls()).containsExactlyInAnyOrder(0, 1);
        routeTo(newOwner == b ? c : b);
        assertThat(expectRefusal(invite("carol", "bob"))).isEqualTo("486");
        log.clear();
        routeTo(newOwner);
        hangUp(callers, call.success(), callees);
        assertThat(log).singleElement().asString().contains("the caller hung up", id("alice"), id("bob"));
    }

    @Test
    void aStaleReplicaDoesNotMakeTheNewOwnerTakeTheCallAgain() {
        startServices();
        connect();
        clock.elapseSeconds(0.1);
        grids.staleReplicas.putAll(grids.entries(Grid.Kind.REPLICAS));
        a.kill();
        expectTakeover();
        clock.elapseSeconds(5);
        assertThat(callers.drain()).isEmpty();
        grids.staleReplicas.clear();
    }

    @Test
    void aCallWithoutFloorControlMovesTwice() {
        startServices();
        connect(invite("alice", SPEECH, PRIVATE, "bob"), SPEECH);
        a.kill();
        Host first = senderOf(expectReinvite(callers, SPEECH));
        long sequence = expectReinvite(callees, SPEECH).cseq().number();
        clock.elapseSeconds(1);
        first.kill();
        // The last member is only half of the previous cluster, so it first checks that it can reach the core.
        callers.reply(callers.expectRequest("OPTIONS"), 200);
        Host second = senderOf(expectReinvite(callers, SPEECH));
        assertThat(expectReinvite(callees, SPEECH).cseq().number()).isGreaterThan(sequence);
        assertThat(second.media.last().started).isEqualTo("no floor control");
    }

    @Test
    void timersResume() {
        startServices("max-duration: 25s");
        connect();
        clock.elapseSeconds(10);
        a.kill();
        expectTakeover();
        clock.elapseSeconds(14.5);
        assertThat(callers.hasReceived()).isFalse();
        clock.elapseSeconds(0.5);
        assertThat(body(expectBye(callers))).contains("private-call-expiry");
        expectBye(callees);
    }

    @Test
    void anEmergencyGoesFirstAndKeepsItsHoldOnTheFloor() {
        hosts = List.of(a, b);
        startServices();
        Connected ordinary = connect(invite("carol", "dave"), ANSWER);
        Connected emergency = connect(inviteWithInfo("alice", PRIVATE + EMERGENCY, "bob"), ANSWER);
        a.kill();
        callers.reply(callers.expectRequest("OPTIONS"), 200);
        assertThat(List.of(
                        callers.expectRequest("INVITE").callId(),
                        callers.expectRequest("INVITE").callId()))
                .containsExactly(
                        emergency.success().callId(), ordinary.success().callId());
        assertThat(b.media.paths.get(0).emergencies).containsExactly(Party.CALLER);
        assertThat(b.status().emergencies()).isOne();
    }

    @Test
    void aPartnersCallStaysTransparentAndItsPartnerTrusted() {
        startServices();
        partner.send(partnerInvite(ZED, "bob", PRIVATE));
        SipRequest delivered = expectInvite("bob");
        callees.reply(delivered, callees.response(200, delivered).body("application/sdp", ANSWER));
        callees.expectRequest("ACK");
        SipResponse success = partner.expectResponse(200);
        partner.send(partner.ack(success));
        a.kill();
        Host newOwner = senderOf(expectReinvite(partner, OFFER));
        expectReinvite(callees, ANSWER);
        assertThat(newOwner.media.last().started).isEqualTo("transparent");
        routeTo(newOwner);
        hangUp(partner, success, callees);
    }

    @Test
    void aRingingCallLeavesNobodyBusy() {
        startServices();
        callers.send(invite("alice", "bob"));
        expectInviteAndRing("bob");
        callers.expectResponse(180);
        a.kill();
        routeTo(b);
        hangUp(callers, connect().success(), callees);
    }

    @Test
    void aHandsetThatRefusesTheNewPortsEndsTheCallWithOneRecord() {
        startServices();
        connect();
        a.kill();
        expectReinvite(callers, OFFER);
        callees.reply(callees.expectRequest("INVITE"), 488);
        callees.expectRequest("ACK");
        expectBye(callees);
        expectBye(callers);
        assertThat(log).singleElement().asString().contains("failed", "takeover's re-INVITE with 488");
    }

    @Test
    void withoutPortsTheCallIsEndedAndNotLeftHanging() {
        startServices();
        connect();
        b.media.capacity = 0;
        c.media.capacity = 0;
        a.kill();
        expectBye(callers);
        expectBye(callees);
        assertThat(log).singleElement().asString().contains("no media ports are free");
    }

    @Test
    void aCallThatHasEndedIsNotTakenOver() {
        startServices();
        hangUp(callers, connect().success(), callees);
        a.kill();
        clock.elapseSeconds(10);
        assertThat(callers.drain()).isEmpty();
        assertThat(log).hasSize(1);
    }

    @Test
    void aByeThatArrivesBeforeTheFailureIsDetectedWaitsForTheNewOwner() {
        startServices();
        Connected call = connect();
        a.freeze();
        routeTo(b);
        callers.send(inDialog(callers, "BYE", call.success()));
        clock.elapseSeconds(4);
        assertThat(callers.hasReceived()).isFalse();
        a.kill();
        expectReinvite(callers, OFFER);
        expectReinvite(callees, ANSWER);
        clock.elapseSeconds(0.45);
        callers.expectResponse(200);
        expectBye(callees);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCallOverAPreEstablishedSessionMovesWithIt(boolean drained) {
        startServices();
        SipResponse session = expect(200, callers.exchange(from("bob", "INVITE").body("application/sdp", SESSION)));
        callers.send(callers.ack(session));
        FakeMediaPlane.Path old = a.media.last();
        callers.send(invite("alice", "bob").set("Answer-Mode", "Auto"));
        old.sessionControl.accept(Party.CALLER, new SessionPacket(1, false, new SessionMessage.Acknowledgement(0)));
        SipResponse success = callers.expectResponse(200);
        callers.send(callers.ack(success));
        if (drained) {
            a.service.controls().drain().start();
        } else {
            a.kill();
        }

        SipRequest toSession = callers.expectRequest("INVITE");
        SipRequest toCaller = callers.expectRequest("INVITE");
        assertThat(List.of(toSession.callId(), toCaller.callId())).containsExactly(session.callId(), success.callId());
        assertThat(toSession.contact().orElseThrow().uri().user())
                .isEqualTo(session.contact().orElseThrow().uri().user());
        assertThat(body(toSession))
                .contains("a=ice-ufrag")
                .doesNotContain(body(session).replaceAll("(?s).*(a=ice-ufrag:\\S+).*", "$1"));
        callers.reply(toSession, callers.response(200, toSession).body("application/sdp", SESSION));
        callers.reply(toCaller, callers.response(200, toCaller).body("application/sdp", OFFER));
        assertThat(callers.drain()).containsExactly("ACK", "ACK");
        Host newOwner = senderOf(toCaller);
        assertThat(newOwner.media.paths)
                .extracting(path -> path.started)
                .containsExactly("transparent", "first turn: CALLER");
        assertThat(newOwner.media.paths.get(0).peers.get(Party.CALLEE).rtp()).isNotNull();
        assertThat(old.sent)
                .as("what the old member sent the handset")
                .singleElement()
                .isInstanceOf(SessionMessage.Connect.class);

        routeTo(newOwner);
        expect(200, callers.exchange(inDialog(callers, "BYE", success)));
        assertThat(newOwner.media.paths.get(0).sent).singleElement().isInstanceOf(SessionMessage.Disconnect.class);
        assertThat(newOwner.status().sessions()).isOne();
        assertThat(log).singleElement().asString().contains("pre-established=callee");
    }

    @Test
    void aSubscriptionMovesAndIsStillNotified() {
        startServices();
        SipResponse subscribed = expect(
                200,
                callers.exchange(
                        from("bob", "SUBSCRIBE").set("Event", "poc-settings").set("Expires", "100")));
        callers.reply(callers.expectRequest("NOTIFY"), 200);
        a.kill();
        SipRequest moved = callers.expectRequest("NOTIFY");
        callers.reply(moved, 200);
        assertThat(moved.callId()).isEqualTo(subscribed.callId());
        assertThat(moved.required("Subscription-State")).isEqualTo("active;expires=99");

        routeTo(senderOf(moved) == b ? c : b);
        callees.send(publish("bob", "automatic", "").set("Via", "SIP/2.0/UDP 127.0.0.2:5070;branch=z9hG4bKp"));
        callees.expectResponse(200);
        SipRequest changed = callers.expectRequest("NOTIFY");
        callers.reply(changed, 200);
        assertThat(body(changed)).contains("automatic");
    }

    @Test
    void aDrainMigratesCallsAsSoonAsTheyAreEstablished() {
        startServices();
        Connected first = connect();
        callers.send(invite("carol", "dave"));
        SipRequest ringing = expectInviteAndRing("dave");
        callers.expectResponse(180);
        a.service.controls().drain().start();
        assertThat(expectTakeover()).isNotSameAs(a);
        assertThat(a.status().calls()).isOne();

        routeTo(a);
        answer(ringing, ANSWER);
        clock.elapseSeconds(0.2);
        expectTakeover();
        clock.elapseSeconds(20);
        assertThat(a.status())
                .extracting(
                        ServerStatus::calls, ServerStatus::busyUsers, ServerStatus::mediaPorts, ServerStatus::dialogs)
                .containsOnly(0);
        assertThat(a.clusterStatus().isMigrating()).isFalse();
        assertThat(a.clusterStatus().counts().handedOver()).isEqualTo(2);
        assertThat(log).isEmpty();
        routeTo(a);
        hangUp(callers, first.success(), callees);
    }

    /** The call's random ID selects the new owner, which may be the member that gave the call up. */
    @RepeatedTest(12)
    void aCallThatIsMigratingWhenTheOthersDrainTooIsNotLeftBehind() {
        startServices();
        connect();
        a.service.controls().drain().start();
        a.media.last().onMigrationClose = () ->
                Stream.of(b, c).forEach(host -> host.service.controls().drain().start());
        clock.elapseSeconds(0.45);
        expectTakeover();
        clock.elapseSeconds(15);
        expectBye(callers);
        expectBye(callees);
        assertThat(log).singleElement().asString().contains("draining");
    }

    @Test
    void withNobodyToTakeThemADrainEndsCallsAtItsGrace() {
        startServices();
        connect();
        b.service.controls().drain().start();
        c.service.controls().drain().start();
        clock.settle();
        a.service.controls().drain().start();
        clock.elapseSeconds(14);
        assertThat(callers.hasReceived()).isFalse();
        clock.elapseSeconds(1);
        expectBye(callers);
        expectBye(callees);
    }
}

package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.floor.server.Party;
import org.mcptt.server.admin.ServerStatus;
import org.mcptt.server.cluster.failover.Grid;
import org.mcptt.server.cluster.failover.GridEntry;
import org.mcptt.sip.testing.Peer;

/** Tests split-brain handling: a member is paused or partitioned from the others, and later returns. */
class PartitionTest extends ClusterLab {

    private static void refuseAsOutOfOrder(Peer party) {
        party.reply(party.expectRequest("OPTIONS"), 500);
    }

    @Test
    void aMemberThatWasPausedRelinquishesItsCallsWithoutSignallingOrACdr() {
        startServices();
        Connected call = connect();
        a.freeze();
        clock.elapseSeconds(5);
        grids.isolate(a.grid, false);
        Host newOwner = expectTakeover();
        clock.elapseSeconds(20);

        a.process.resume();
        // Its floor has been idle for all that time.
        a.media.last().inactive.run();
        clock.elapseSeconds(1);
        grids.merge(a.grid);
        clock.elapseSeconds(5);
        assertThat(callers.drain()).isEmpty();
        assertThat(callees.drain()).isEmpty();
        assertThat(a.status())
                .extracting(ServerStatus::calls, ServerStatus::mediaPorts, ServerStatus::dialogs)
                .containsOnly(0);
        assertThat(a.clusterStatus().counts().lost()).isOne();
        assertThat(grids.entries(Grid.Kind.REPLICAS).values())
                .extracting(GridEntry::holder)
                .containsExactly(newOwner.grid.self());
        hangUp(callers, call.success(), callees);
        assertThat(log).hasSize(1);
    }

    /** Members that have evicted it would not answer, and the grid would keep the keys locked even after the merge. */
    @Test
    void aMemberThatResumesReplicatesNothingUntilItHasRejoined() {
        startServices();
        connect();
        a.freeze();
        clock.elapseSeconds(5);
        grids.isolate(a.grid, false);
        expectTakeover();
        clock.elapseSeconds(20);

        int before = grids.batches;
        a.process.resume();
        a.media.last().floorChanged.run();
        clock.elapseSeconds(3.5);
        refuseAsOutOfOrder(callers);
        refuseAsOutOfOrder(callees);
        clock.elapseSeconds(1);
        assertThat(a.status().calls()).isZero();
        assertThat(grids.batches).isEqualTo(before);

        grids.merge(a.grid);
        clock.elapseSeconds(0.6);
        assertThat(grids.batches).isGreaterThan(before);
    }

    @Test
    void aByeThatWaitedOutThePauseDoesNotMakeASecondRecord() {
        startServices();
        Connected call = connect();
        a.freeze();
        callers.send(inDialog(callers, "BYE", call.success()));
        clock.elapseSeconds(5);
        grids.isolate(a.grid, false);
        expectTakeover();
        hangUp(callers, call.success(), callees);

        a.process.resume();
        grids.merge(a.grid);
        clock.elapseSeconds(60);
        assertThat(callees.drain()).isEmpty();
        assertThat(log).hasSize(1);
    }

    @Test
    void anInviteThatWaitedOutThePauseRingsNobody() {
        startServices();
        a.freeze();
        callers.send(invite("alice", "bob"));
        clock.elapseSeconds(3);
        a.process.resume();
        callers.expectResponse(503);
        assertThat(callees.drain()).isEmpty();
        clock.elapseSeconds(1);
        connect();
    }

    @Test
    void afterAShortPauseItKeepsItsCallsAndEndsThemAsUsual() {
        startServices();
        Connected call = connect();
        a.freeze();
        clock.elapseSeconds(3);
        a.process.resume();
        clock.elapseSeconds(20);
        assertThat(callers.drain()).isEmpty();
        hangUp(callers, call.success(), callees);
        assertThat(log).hasSize(1);
    }

    @Test
    void theMinorityTakesNothingLearnsFromTheHandsetsWhatItLostAndStillConnectsCalls() {
        user("erin", ALL, "");
        startServices();
        register("erin");
        connect();
        routeTo(b);
        connect(invite("carol", "dave"), ANSWER);
        clock.elapseSeconds(0.1);
        grids.isolate(a.grid, true);
        expectTakeover();
        clock.elapseSeconds(3);
        refuseAsOutOfOrder(callers);
        refuseAsOutOfOrder(callees);
        assertThat(a.status().calls()).isZero();
        assertThat(a.clusterStatus().problems()).anyMatch(problem -> problem.contains("not taken over here"));

        routeTo(a);
        Connected emergency = connect(inviteWithInfo("alice", PRIVATE + EMERGENCY, "erin"), ANSWER);
        clock.elapseSeconds(15);
        grids.merge(a.grid);
        clock.elapseSeconds(2);
        assertThat(log).isEmpty();
        assertThat(a.clusterStatus().problems()).isEmpty();

        // The call that was made during the partition has since been replicated.
        a.kill();
        assertThat(expectReinvite(callers, OFFER).callId())
                .isEqualTo(emergency.success().callId());
        expectReinvite(callees, ANSWER);
    }

    @Test
    void aMemberThatReachesNobodySendsNoByeThatCouldArriveLater() {
        startServices();
        Connected call = connect();
        clock.elapseSeconds(0.1);
        internet.unplug(a.point);
        grids.isolate(a.grid, true);
        Host newOwner = expectTakeover();
        newOwner.media.last().talking.addAll(List.of(Party.values()));
        clock.elapseSeconds(100);
        assertThat(callers.drain()).containsOnly("OPTIONS");
        assertThat(callees.drain()).containsOnly("OPTIONS");
        assertThat(a.status().calls()).isZero();
        grids.merge(a.grid);
        clock.elapseSeconds(2);
        hangUp(callers, call.success(), callees);
        assertThat(log).hasSize(1);
    }

    @Test
    void ofTwoMembersOneThatCannotReachTheCoreTakesNothing() {
        hosts = List.of(a, b);
        startServices();
        connect();
        clock.elapseSeconds(0.1);
        internet.unplug(b.point);
        grids.isolate(b.grid, true);
        clock.elapseSeconds(2.5);
        assertThat(callers.drain()).containsOnly("OPTIONS");
        assertThat(calls()).containsExactly(1, 0);
        grids.merge(b.grid);
    }

    @Test
    void theSurvivorOfTwoStillEndsItsOwnCalls() {
        hosts = List.of(a, b);
        startServices();
        Connected call = connect();
        b.kill();
        expect(200, callers.exchange(inDialog(callers, "BYE", call.success())));
        clock.settle();
        callees.reply(callees.expectRequest("OPTIONS"), 200);
        expectBye(callees);
        assertThat(log).singleElement().asString().contains("the caller hung up");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRegistrationThatLapsesOnOneSideAndIsRefreshedOnTheOtherStays(boolean onTheSmallerSide) {
        startServices();
        expect(200, callers.exchange(thirdPartyRegister("dave", 20)));
        activate("dave", MEDIC);
        grids.isolate(a.grid, true);
        routeTo(onTheSmallerSide ? a : b);
        register("dave");
        clock.elapseSeconds(60);
        grids.merge(a.grid);
        clock.elapseSeconds(2);
        assertThat(hosts).allMatch(host -> host.status().registeredUsers() == 4);
        assertThat(c.service.controls().users().aliases(clock.now()).get(0).holders())
                .hasSize(onTheSmallerSide ? 0 : 1);
    }

    @Test
    void theMinorityRelinquishesAnIdleSessionThatWasTakenOver() {
        startServices();
        callers.send(
                callers.ack(expect(200, callers.exchange(from("bob", "INVITE").body("application/sdp", SESSION)))));
        clock.elapseSeconds(0.1);
        grids.isolate(a.grid, true);
        expectReinvite(callers, SESSION);
        clock.elapseSeconds(3);
        refuseAsOutOfOrder(callers);
        assertThat(a.status().sessions()).isZero();
        grids.merge(a.grid);
    }

    @Test
    void afterAPartitionHealsTheLaterChangeWinsEvenIfItIsADeletion() {
        startServices();
        register("erin");
        grids.isolate(a.grid, true);
        routeTo(b);
        publishSetting("bob", "manual");
        activate("bob", MEDIC);
        expect(200, callers.exchange(thirdPartyRegister("dave", 0)));
        clock.elapseSeconds(1);
        routeTo(a);
        publishSetting("bob", "automatic");
        activate("carol", MEDIC);
        expect(200, callers.exchange(thirdPartyRegister("erin", 0)));
        grids.merge(a.grid);
        clock.elapseSeconds(2);

        for (Host host : hosts) {
            routeTo(host);
            assertThat(mode(callBusyCallee(invite("alice", "bob")))).isEqualTo("Answer-Mode: Auto");
            assertThat(host.status().registeredUsers()).isEqualTo(3);
            assertThat(host.service
                            .controls()
                            .users()
                            .aliases(clock.now())
                            .get(0)
                            .holders())
                    .containsExactly(id("carol"));
        }
    }
}

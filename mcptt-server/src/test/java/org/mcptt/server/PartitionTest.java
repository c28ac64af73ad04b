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

/** A member is paused or cut off, and comes back. */
class PartitionTest extends ClusterLab {

    private static void refuseAsOutOfOrder(Peer party) {
        party.reply(party.request("OPTIONS"), 500);
    }

    @Test
    void aMemberThatWasPausedLetsGoWithoutAWordOrARecord() {
        begin();
        Connected call = connect();
        a.freeze();
        clock.elapseSeconds(5);
        grids.cutOff(a.grid, false);
        Host heir = followTakeover();
        clock.elapseSeconds(20);

        a.process.carryOn();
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
        assertThat(a.roster().counts().lost()).isOne();
        assertThat(grids.entries(Grid.Kind.CHARGES).values())
                .extracting(GridEntry::holder)
                .containsExactly(heir.grid.self());
        hangUp(callers, call.success(), callees);
        assertThat(log).hasSize(1);
    }

    /** Those who have given it up would not answer, and the grid would keep the keys locked even after the merge. */
    @Test
    void aMemberThatWakesSendsNoBatchUntilTheOthersHaveItBack() {
        begin();
        connect();
        a.freeze();
        clock.elapseSeconds(5);
        grids.cutOff(a.grid, false);
        followTakeover();
        clock.elapseSeconds(20);

        int before = grids.batches;
        a.process.carryOn();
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
        begin();
        Connected call = connect();
        a.freeze();
        callers.send(inDialog(callers, "BYE", call.success()));
        clock.elapseSeconds(5);
        grids.cutOff(a.grid, false);
        followTakeover();
        hangUp(callers, call.success(), callees);

        a.process.carryOn();
        grids.merge(a.grid);
        clock.elapseSeconds(60);
        assertThat(callees.drain()).isEmpty();
        assertThat(log).hasSize(1);
    }

    @Test
    void anInviteThatWaitedOutThePauseRingsNobody() {
        begin();
        a.freeze();
        callers.send(invite("alice", "bob"));
        clock.elapseSeconds(3);
        a.process.carryOn();
        callers.response(503);
        assertThat(callees.drain()).isEmpty();
        clock.elapseSeconds(1);
        connect();
    }

    @Test
    void afterAShortPauseItKeepsItsCallsAndEndsThemAsUsual() {
        begin();
        Connected call = connect();
        a.freeze();
        clock.elapseSeconds(3);
        a.process.carryOn();
        clock.elapseSeconds(20);
        assertThat(callers.drain()).isEmpty();
        hangUp(callers, call.success(), callees);
        assertThat(log).hasSize(1);
    }

    @Test
    void theMinorityTakesNothingLearnsFromTheHandsetsWhatItLostAndStillConnectsCalls() {
        user("erin", ALL, "");
        begin();
        register("erin");
        connect();
        via(b);
        connect(invite("carol", "dave"), ANSWER);
        clock.elapseSeconds(0.1);
        grids.cutOff(a.grid, true);
        followTakeover();
        clock.elapseSeconds(3);
        refuseAsOutOfOrder(callers);
        refuseAsOutOfOrder(callees);
        assertThat(a.status().calls()).isZero();
        assertThat(a.roster().problems()).anyMatch(problem -> problem.contains("not taken over here"));

        via(a);
        Connected emergency = connect(calling("alice", PRIVATE + EMERGENCY, "erin"), ANSWER);
        clock.elapseSeconds(15);
        grids.merge(a.grid);
        clock.elapseSeconds(2);
        assertThat(log).isEmpty();
        assertThat(a.roster().problems()).isEmpty();

        // The call that was made meanwhile has been copied since.
        a.kill();
        assertThat(reinvited(callers, OFFER).callId())
                .isEqualTo(emergency.success().callId());
        reinvited(callees, ANSWER);
    }

    @Test
    void aMemberThatReachesNobodySendsNoByeThatCouldArriveLater() {
        begin();
        Connected call = connect();
        clock.elapseSeconds(0.1);
        internet.unplug(a.point);
        grids.cutOff(a.grid, true);
        Host heir = followTakeover();
        heir.media.last().talking.addAll(List.of(Party.values()));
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
        begin();
        connect();
        clock.elapseSeconds(0.1);
        internet.unplug(b.point);
        grids.cutOff(b.grid, true);
        clock.elapseSeconds(2.5);
        assertThat(callers.drain()).containsOnly("OPTIONS");
        assertThat(calls()).containsExactly(1, 0);
        grids.merge(b.grid);
    }

    @Test
    void theSurvivorOfTwoStillEndsItsOwnCalls() {
        hosts = List.of(a, b);
        begin();
        Connected call = connect();
        b.kill();
        expect(200, callers.ask(inDialog(callers, "BYE", call.success())));
        clock.settle();
        callees.reply(callees.request("OPTIONS"), 200);
        hungUp(callees);
        assertThat(log).singleElement().asString().contains("the caller hung up");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRegistrationThatLapsesOnOneSideAndIsRefreshedOnTheOtherStays(boolean onTheSmallerSide) {
        begin();
        expect(200, callers.ask(thirdPartyRegister("dave", 20)));
        activate("dave", MEDIC);
        grids.cutOff(a.grid, true);
        via(onTheSmallerSide ? a : b);
        register("dave");
        clock.elapseSeconds(60);
        grids.merge(a.grid);
        clock.elapseSeconds(2);
        assertThat(hosts).allMatch(host -> host.status().registeredUsers() == 4);
        assertThat(c.service.controls().users().aliases(clock.now()).get(0).holders())
                .hasSize(onTheSmallerSide ? 0 : 1);
    }

    @Test
    void theMinorityLetsGoOfAnIdleSessionThatWasTaken() {
        begin();
        callers.send(callers.ack(expect(200, callers.ask(from("bob", "INVITE").body("application/sdp", SESSION)))));
        clock.elapseSeconds(0.1);
        grids.cutOff(a.grid, true);
        reinvited(callers, SESSION);
        clock.elapseSeconds(3);
        refuseAsOutOfOrder(callers);
        assertThat(a.status().sessions()).isZero();
        grids.merge(a.grid);
    }

    @Test
    void onHealingTheLaterChangeHoldsADeletionToo() {
        begin();
        register("erin");
        grids.cutOff(a.grid, true);
        via(b);
        setting("bob", "manual");
        activate("bob", MEDIC);
        expect(200, callers.ask(thirdPartyRegister("dave", 0)));
        clock.elapseSeconds(1);
        via(a);
        setting("bob", "automatic");
        activate("carol", MEDIC);
        expect(200, callers.ask(thirdPartyRegister("erin", 0)));
        grids.merge(a.grid);
        clock.elapseSeconds(2);

        for (Host host : hosts) {
            via(host);
            assertThat(mode(tryCall(invite("alice", "bob")))).isEqualTo("Answer-Mode: Auto");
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

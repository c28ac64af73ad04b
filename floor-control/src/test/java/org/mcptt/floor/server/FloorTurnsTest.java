package org.mcptt.floor.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.floor.server.FloorCall.ALICE;
import static org.mcptt.floor.server.FloorCall.AUDIO;
import static org.mcptt.floor.server.FloorCall.BOB;
import static org.mcptt.floor.server.FloorCall.granted;
import static org.mcptt.floor.server.FloorCall.taken;
import static org.mcptt.floor.server.Party.CALLEE;
import static org.mcptt.floor.server.Party.CALLER;

import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.mcptt.floor.packet.FloorMessage.FloorDeny;
import org.mcptt.floor.packet.FloorMessage.FloorIdle;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionRequest;
import org.mcptt.floor.packet.FloorMessage.FloorRequest;
import org.mcptt.floor.packet.FloorMessage.FloorRevoke;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.packet.FloorPacket;
import org.mcptt.floor.timer.Deadlines;

/** Tests how the floor is granted, released and revoked in a call with neither queueing nor priorities. */
class FloorTurnsTest {
    private final FloorCall call = new FloorCall(false, 0);

    @Nested
    class BeforeTheCalleeAnswers {
        @Test
        void nothingIsGrantedHeardOrTimed() {
            assertThat(call.from(CALLER, new FloorRequest(null))).isFalse();
            call.server.implicitRequest(CALLER, call.nowNs);
            call.server.repeatState(CALLER, call.nowNs);

            assertThat(call.sendRtp(CALLER)).isFalse();
            assertThat(call.sendRtp(CALLEE)).isFalse();
            assertThat(call.sentTo(CALLER)).isEmpty();
            assertThat(call.server.nextDeadlineNs()).isEqualTo(Deadlines.NEVER);
        }

        @Test
        void theAnswerGrantsAnImplicitRequest() {
            call.server.start(CALLER, call.nowNs);

            assertThat(call.sentTo(CALLER)).containsExactly(granted(30, 0));
            assertThat(call.sentTo(CALLEE)).containsExactly(taken(ALICE, 1));
        }

        @Test
        void theAnswerCanGiveTheCalleeTheFirstTurn() {
            call.server.start(CALLEE, call.nowNs);

            assertThat(call.sentTo(CALLEE)).containsExactly(granted(30, 0));
            assertThat(call.sentTo(CALLER)).containsExactly(taken(BOB, 1));
            assertThat(call.sendRtp(CALLEE)).isTrue();
        }

        @Test
        void theAnswerOtherwiseLeavesTheFloorIdle() {
            call.server.start(null, call.nowNs);

            assertThat(call.sentTo(CALLER)).containsExactly(new FloorIdle(1));
            assertThat(call.sentTo(CALLEE)).containsExactly(new FloorIdle(1));
        }

        @Test
        void aReceiveOnlyPartyGetsNoFirstTurn() {
            call.server.receiveOnly(CALLER, true);
            call.server.start(CALLER, call.nowNs);

            assertThat(call.sentTo(CALLER)).containsExactly(new FloorIdle(1));
        }
    }

    @Nested
    class WhileTheFloorIsIdle {
        @BeforeEach
        void start() {
            call.started(null);
        }

        @Test
        void aRequestIsGrantedAndStopsTheIdleTimers() {
            call.requests(CALLEE, null);
            call.talkAndAssertForwarded(CALLEE, 29_000);

            assertThat(call.sentTo(CALLEE)).containsExactly(granted(30, 0));
            assertThat(call.sentTo(CALLER)).containsExactly(taken(BOB, 2));
            call.talkAndAssertForwarded(CALLEE, 2_000);
            assertThat(call.inactivities).isZero();
        }

        @Test
        void aReceiveOnlyPartyIsDeniedAndToldNotToAsk() {
            call.server.receiveOnly(CALLEE, true);
            call.requests(CALLEE, null);
            call.requests(CALLER, null);

            assertThat(call.sentTo(CALLEE)).containsExactly(new FloorDeny(5), new FloorTaken(ALICE, false, 2, AUDIO));
        }

        @Test
        void floorIdleGoesOutTenTimesInAll() {
            call.elapse(1_000);
            assertThat(call.sentTo(CALLER)).containsExactly(new FloorIdle(2));

            call.elapse(20_000);
            assertThat(call.sentTo(CALLEE)).hasSize(9).endsWith(new FloorIdle(10));
        }

        @Test
        void inactivityIsReportedAfterEachT4() {
            call.elapse(29_999);
            assertThat(call.inactivities).isZero();
            call.elapse(1);
            assertThat(call.inactivities).isOne();
            call.elapse(30_000);
            assertThat(call.inactivities).isEqualTo(2);
        }

        @Test
        void aRepeatedReleaseGetsFloorIdleAgain() {
            call.releases(CALLER);

            assertThat(call.sentTo(CALLER)).containsExactly(new FloorIdle(2));
            assertThat(call.sentTo(CALLEE)).isEmpty();
        }

        @Test
        void speechIsDroppedInSilence() {
            assertThat(call.sendRtp(CALLER)).isFalse();
            assertThat(call.sentTo(CALLER)).isEmpty();
        }

        @Test
        void messagesWithNoRuleAreDiscarded() {
            assertThat(call.from(CALLER, new FloorQueuePositionRequest())).isFalse();
            assertThat(call.from(CALLER, granted(30, 0))).isFalse();
            assertThat(call.from(CALLER, new FloorRevoke(4))).isFalse();
            assertThat(call.sentTo(CALLER)).isEmpty();
            assertThat(call.server.holder()).isNull();
        }

        @Test
        void theSequenceNumberWraps() {
            for (int sequence = 2; sequence <= 65_536; sequence++) {
                call.releases(CALLER);
            }
            assertThat(call.sentTo(CALLER)).endsWith(new FloorIdle(65_535), new FloorIdle(0));
        }
    }

    @Nested
    class WhileAliceHasTheFloor {
        @BeforeEach
        void start() {
            call.started(CALLER);
        }

        @Test
        void herReleaseMakesItIdle() {
            call.releases(CALLER);

            assertThat(call.sentTo(CALLER)).containsExactly(new FloorIdle(2));
            assertThat(call.sentTo(CALLEE)).containsExactly(new FloorIdle(2));
            assertThat(call.holders).containsExactly(CALLER, null);
        }

        @Test
        void silenceForT1MakesItIdleWithoutARevoke() {
            call.elapse(3_000);
            call.sendRtp(CALLER);
            call.elapse(3_999);
            assertThat(call.sentTo(CALLER)).isEmpty();

            call.elapse(1);
            assertThat(call.sendRtp(CALLER)).isFalse();
            assertThat(call.sentTo(CALLER)).containsExactly(new FloorIdle(2));
        }

        @Test
        void aGrantThatIsNeverUsedEndsAfterT1() {
            call.elapse(4_000);

            assertThat(call.sentTo(CALLER)).containsExactly(new FloorIdle(2));
        }

        @Test
        void herRepeatedRequestIsGrantedForWhatIsLeft() {
            call.talkAndAssertForwarded(CALLER, 10_500);
            call.requests(CALLER, null);

            assertThat(call.sentTo(CALLER)).containsExactly(granted(20, 0));
            assertThat(call.sentTo(CALLEE)).isEmpty();
            assertThat(call.server.turns()).isOne();
        }

        @Test
        void bobIsDeniedWhateverHisRequestClaims() {
            call.requests(CALLEE, null);
            call.from(CALLEE, new FloorPacket(1, new FloorRequest(255)).withIndicator(FloorPacket.EMERGENCY_CALL));

            assertThat(call.sentTo(CALLEE)).containsExactly(new FloorDeny(1), new FloorDeny(1));
            assertThat(call.sentTo(CALLER)).isEmpty();
        }

        @Test
        void bobsReleaseGetsFloorTakenAgain() {
            call.releases(CALLEE);

            assertThat(call.sentTo(CALLEE)).containsExactly(taken(ALICE, 2));
            assertThat(call.sendRtp(CALLER)).isTrue();
        }

        @Test
        void bobsSpeechIsDroppedAndRevokedThreeTimes() {
            assertThat(call.sendRtp(CALLEE)).isFalse();
            assertThat(call.sendRtp(CALLEE)).isFalse();
            assertThat(call.sentTo(CALLEE)).containsExactly(new FloorRevoke(3));

            call.talkAndAssertForwarded(CALLER, 10_000);
            assertThat(call.sentTo(CALLEE)).containsExactly(new FloorRevoke(3), new FloorRevoke(3));
        }

        @Test
        void bobsReleaseEndsThoseRevokes() {
            call.sendRtp(CALLEE);
            call.releases(CALLEE);
            call.talkAndAssertForwarded(CALLER, 5_000);

            assertThat(call.sentTo(CALLEE)).containsExactly(new FloorRevoke(3), taken(ALICE, 2));
        }

        @Test
        void herLastWordsMayFollowHerRelease() {
            call.releases(CALLER);
            call.clearRecorded().talkAndAssertForwarded(CALLER, 200);
            assertThat(call.sentTo(CALLER)).isEmpty();

            assertThat(call.sendRtp(CALLER)).isFalse();
            call.releases(CALLER);
            assertThat(call.sentTo(CALLER)).containsExactly(new FloorRevoke(3), new FloorIdle(3));
        }

        @Test
        void herLastWordsAreNotHeardOverBobAndDrawNoRevoke() {
            call.releases(CALLER);
            call.requests(CALLEE, null);

            assertThat(call.clearRecorded().sendRtp(CALLER)).isFalse();
            assertThat(call.sentTo(CALLER)).isEmpty();
        }

        @Test
        void releasingTheCallLeavesNothing() {
            call.sendRtp(CALLEE);
            call.clearRecorded().server.stop();

            assertThat(call.server.nextDeadlineNs()).isEqualTo(Deadlines.NEVER);
            assertThat(call.sendRtp(CALLER)).isFalse();
            assertThat(call.from(CALLEE, new FloorRequest(null))).isFalse();
            assertThat(call.sentTo(CALLEE)).isEmpty();
        }
    }

    @Nested
    class WhenAliceTalksTooLong {
        @BeforeEach
        void talkForT2() {
            call.started(CALLER).elapse(3_000);
            // T2 runs from the first packet, not from the grant.
            call.talkAndAssertForwarded(CALLER, 29_980);
            assertThat(call.sentTo(CALLER)).isEmpty();
            call.talkAndAssertForwarded(CALLER, 20);
            assertThat(call.sentTo(CALLER)).containsExactly(new FloorRevoke(2));
        }

        @Test
        void sheIsHeardAndRemindedUntilTheGraceEnds() {
            call.talkAndAssertForwarded(CALLER, 3_000);

            assertThat(call.sendRtp(CALLER)).isFalse();
            assertThat(call.sentTo(CALLER)).containsExactly(new FloorRevoke(2), new FloorRevoke(2), new FloorIdle(2));
            assertThat(call.sentTo(CALLEE)).containsExactly(new FloorIdle(2));
        }

        @Test
        void herReleaseEndsTheGraceAndTheReminders() {
            call.releases(CALLER);
            call.elapse(1_000);

            assertThat(call.sentTo(CALLER)).containsExactly(new FloorIdle(2), new FloorIdle(3));
        }

        @Test
        void askingAgainBuysHerNoTime() {
            call.requests(CALLER, null);
            call.elapse(3_000);

            assertThat(call.sentTo(CALLER)).containsExactly(new FloorRevoke(2), new FloorRevoke(2), new FloorIdle(2));
        }
    }

    @Test
    void silenceForT1EndsALongGrace() {
        FloorTimers timers = new FloorTimers(
                Duration.ofSeconds(1), Duration.ofSeconds(2), Duration.ofSeconds(9), Duration.ofSeconds(30));
        FloorMember member = new FloorMember(ALICE, false, 0, null, null);
        FloorCall slow = new FloorCall(new FloorPolicy(timers, 8, false), member, member).started(CALLER);
        slow.talkAndAssertForwarded(CALLER, 2_100);
        slow.elapse(1_000);

        assertThat(slow.sentTo(CALLEE)).containsExactly(new FloorIdle(2));
    }
}

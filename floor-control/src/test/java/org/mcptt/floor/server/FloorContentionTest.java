package org.mcptt.floor.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.floor.server.FloorCall.ALICE;
import static org.mcptt.floor.server.FloorCall.BOB;
import static org.mcptt.floor.server.FloorCall.SSRC;
import static org.mcptt.floor.server.FloorCall.granted;
import static org.mcptt.floor.server.FloorCall.taken;
import static org.mcptt.floor.server.Party.CALLEE;
import static org.mcptt.floor.server.Party.CALLER;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.mcptt.floor.packet.FloorMessage.FloorDeny;
import org.mcptt.floor.packet.FloorMessage.FloorIdle;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionInfo;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionRequest;
import org.mcptt.floor.packet.FloorMessage.FloorRevoke;
import org.mcptt.floor.packet.FloorPacket;

/** Tests queueing, priorities and pre-emption: Bob requests the floor while Alice has it. */
class FloorContentionTest {
    @Nested
    class WithQueueing {
        private final FloorCall call = new FloorCall(true, 5).started(CALLER);

        @BeforeEach
        void bobAsks() {
            call.requests(CALLEE, 200);
            assertThat(call.sentTo(CALLEE))
                    .as("held to the negotiated priority")
                    .containsExactly(new FloorQueuePositionInfo(1, 5));
        }

        @Test
        void askingAgainGetsThePositionAgain() {
            call.requests(CALLEE, 200);
            call.from(CALLEE, new FloorQueuePositionRequest());

            assertThat(call.sentTo(CALLEE))
                    .containsExactly(new FloorQueuePositionInfo(1, 5), new FloorQueuePositionInfo(1, 5));
            assertThat(call.sentTo(CALLER)).isEmpty();
        }

        @Test
        void herReleaseHandsOverWithNoIdleBetween() {
            call.releases(CALLER);

            assertThat(call.sentTo(CALLEE)).containsExactly(granted(30, 5));
            assertThat(call.sentTo(CALLER)).containsExactly(taken(BOB, 2));
            assertThat(call.holders).containsExactly(CALLER, CALLEE);
        }

        @Test
        void theGrantGoesOutThreeTimesAndThenT1EndsIt() {
            call.releases(CALLER);
            call.elapse(4_000);

            assertThat(call.sentTo(CALLEE))
                    .containsExactly(granted(30, 5), granted(30, 5), granted(30, 5), new FloorIdle(3));
        }

        @Test
        void hisSpeechStopsTheRepeats() {
            call.releases(CALLER);
            call.talkAndAssertForwarded(CALLEE, 3_000);

            assertThat(call.sentTo(CALLEE)).containsExactly(granted(30, 5));
        }

        @Test
        void hisReleaseTakesHimOutOfTheQueue() {
            call.releases(CALLEE);
            call.from(CALLEE, new FloorQueuePositionRequest());
            call.releases(CALLER);

            assertThat(call.sentTo(CALLEE))
                    .containsExactly(taken(ALICE, 2), new FloorQueuePositionInfo(254, 0), new FloorIdle(3));
        }
    }

    @Nested
    class WithPriorities {
        private final FloorCall call = new FloorCall(false, 10).started(CALLER);

        @Test
        void aRequestBelowTheThresholdIsDenied() {
            call.requests(CALLEE, 7);
            call.requests(CALLEE, null);

            assertThat(call.sentTo(CALLEE)).containsExactly(new FloorDeny(1), new FloorDeny(1));
        }

        @Test
        void oneAtTheThresholdPreemptsEvenWithoutQueueing() {
            call.requests(CALLEE, 8);
            call.requests(CALLEE, 8);
            call.server.repeatState(CALLEE, call.nowNs);
            assertThat(call.sentTo(CALLER)).containsExactly(new FloorRevoke(4));
            assertThat(call.sentTo(CALLEE)).isEmpty();

            call.releases(CALLER);
            assertThat(call.sentTo(CALLEE)).containsExactly(granted(30, 8));
            assertThat(call.sentTo(CALLER)).containsExactly(taken(BOB, 2));
        }

        @Test
        void aHolderWhoIgnoresTheRevokeLosesTheFloorAfterTheGrace() {
            call.requests(CALLEE, 9);
            call.talkAndAssertForwarded(CALLER, 3_000);

            assertThat(call.sendRtp(CALLER)).isFalse();
            assertThat(call.sendRtp(CALLEE)).isTrue();
            assertThat(call.sentTo(CALLER))
                    .containsExactly(new FloorRevoke(4), new FloorRevoke(4), new FloorRevoke(4), taken(BOB, 2));
        }

        @Test
        void aPreemptiveHolderIsNotPreempted() {
            call.releases(CALLER);
            call.requests(CALLER, 8);
            call.clearRecorded().requests(CALLEE, 10);

            assertThat(call.sentTo(CALLEE)).containsExactly(new FloorDeny(1));
            assertThat(call.sentTo(CALLER)).isEmpty();
        }

        @Test
        void aHolderAlreadyRevokedIsNotRevokedAnew() {
            call.talkAndAssertForwarded(CALLER, 30_500);
            call.requests(CALLEE, 8);
            assertThat(call.sentTo(CALLER)).containsExactly(new FloorRevoke(2));

            call.elapse(2_500);
            assertThat(call.sentTo(CALLEE)).containsExactly(granted(30, 8));
        }

        @Test
        void aReceiveOnlyPartyCannotPreempt() {
            call.server.receiveOnly(CALLEE, true);
            call.requests(CALLEE, 10);

            assertThat(call.sentTo(CALLEE)).containsExactly(new FloorDeny(5));
        }
    }

    @Test
    void aQueuedPartyCanRaiseItsPriorityAndPreempt() {
        FloorCall call = new FloorCall(true, 10).started(CALLER);
        call.requests(CALLEE, 1);
        call.requests(CALLEE, 9);

        assertThat(call.sentTo(CALLEE))
                .containsExactly(new FloorQueuePositionInfo(1, 1), new FloorQueuePositionInfo(1, 9));
        assertThat(call.sentTo(CALLER)).containsExactly(new FloorRevoke(4));
    }

    @Nested
    class InAnEmergency {
        private final FloorCall call = new FloorCall(false, 10).started(null);

        @Test
        void anUpgradePreemptsAnyPriorityAndMessagesCarryBitD() {
            call.requests(CALLER, 10);
            call.clearRecorded().server.emergency(CALLEE, true);
            call.server.implicitRequest(CALLEE, call.nowNs);
            call.releases(CALLER);

            assertThat(call.packetsTo(CALLER))
                    .containsExactly(
                            new FloorPacket(SSRC, new FloorRevoke(4)).withIndicator(0x1000),
                            new FloorPacket(SSRC, taken(BOB, 3)).withIndicator(0x1000));
            assertThat(call.packetsTo(CALLEE))
                    .containsExactly(new FloorPacket(SSRC, granted(30, 0)).withIndicator(0x1000));
        }

        @Test
        void noPriorityPreemptsTheUserUntilItIsCancelled() {
            call.server.emergency(CALLER, true);
            call.requests(CALLER, null);
            call.clearRecorded().requests(CALLEE, 10);
            assertThat(call.sentTo(CALLEE)).containsExactly(new FloorDeny(1));

            call.server.emergency(CALLER, false);
            call.requests(CALLEE, 10);
            assertThat(call.packetsTo(CALLER)).containsExactly(new FloorPacket(SSRC, new FloorRevoke(4)));
        }
    }
}

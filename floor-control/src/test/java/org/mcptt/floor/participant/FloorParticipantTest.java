package org.mcptt.floor.participant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.floor.participant.ParticipantState.HAS_NO_PERMISSION;
import static org.mcptt.floor.participant.ParticipantState.PENDING_RELEASE;
import static org.mcptt.floor.participant.ParticipantState.PENDING_REQUEST;
import static org.mcptt.floor.participant.ParticipantState.QUEUED;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.floor.packet.FloorMessage;
import org.mcptt.floor.packet.FloorMessage.FloorAck;
import org.mcptt.floor.packet.FloorMessage.FloorDeny;
import org.mcptt.floor.packet.FloorMessage.FloorGranted;
import org.mcptt.floor.packet.FloorMessage.FloorIdle;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionInfo;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionRequest;
import org.mcptt.floor.packet.FloorMessage.FloorRelease;
import org.mcptt.floor.packet.FloorMessage.FloorRequest;
import org.mcptt.floor.packet.FloorMessage.FloorRevoke;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.packet.FloorPacket;
import org.mcptt.floor.participant.FloorTerms.Opening;
import org.mcptt.floor.timer.Deadlines;

/** Tests the client's floor participant in each of its states, on a fake clock. */
class FloorParticipantTest {
    private static final FloorRequest REQUEST = new FloorRequest(5);
    private static final FloorRelease RELEASE = new FloorRelease();
    private static final FloorGranted GRANTED = new FloorGranted(30, 5, null);
    private static final FloorTaken TAKEN = new FloorTaken("bob", true, 1, null);
    private static final FloorIdle IDLE = new FloorIdle(2);
    private static final FloorQueuePositionInfo FIRST = new FloorQueuePositionInfo(1, 5);

    private final RecordingParticipant client = new RecordingParticipant();
    private final FloorParticipant floor = client.floor;

    @Nested
    class AtTheStart {
        @Test
        void aGrantThatOvertookThe200IsKeptUntilThen() {
            client.receive(GRANTED);
            assertThat(floor.mayTalk()).isFalse();

            client.start(Opening.IMPLICIT_REQUEST);
            client.elapse(10_000);
            assertThat(client.events).containsExactly("granted");
            assertThat(client.sent()).isEmpty();
        }

        @Test
        void anUnansweredImplicitRequestCountsAsTheFirstOfThree() {
            client.start(Opening.IMPLICIT_REQUEST);
            client.elapse(3_000);

            assertThat(client.sent()).containsExactly(REQUEST, REQUEST);
            assertThat(client.events).containsExactly("timed out: Floor Request");
        }

        @Test
        void aGrantInTheAnswerIsReportedOnce() {
            client.start(Opening.GRANTED);
            assertThat(floor.mayTalk()).isTrue();
            client.receive(GRANTED);

            assertThat(client.events).containsExactly("granted");
        }

        @Test
        void aCalleeTakesAFirstTurnThatItDidNotAskFor() {
            client.start(Opening.LISTENING);
            client.receive(GRANTED);

            assertThat(floor.mayTalk()).isTrue();
        }

        @Test
        void negotiatedAndGrantedSsrcsAreObeyed() {
            assertThat(floor.audioSsrc()).isEqualTo(RecordingParticipant.SSRC);
            floor.start(new FloorTerms(Opening.LISTENING, 0, 500L, 600L), 0);
            assertThat(floor.audioSsrc()).isEqualTo(600);

            client.press();
            client.receive(new FloorGranted(30, 0, 700L));
            assertThat(client.packets).containsExactly(new FloorPacket(500, new FloorRequest(null)));
            assertThat(floor.audioSsrc()).isEqualTo(700);
        }
    }

    @Nested
    class WhileListening {
        @BeforeEach
        void start() {
            client.start(Opening.LISTENING);
        }

        @Test
        void eachChangeIsShownOnce() {
            List.of(IDLE, IDLE, TAKEN, TAKEN, IDLE).forEach(client::receive);

            assertThat(client.events).containsExactly("idle", "taken by bob", "idle");
            assertThat(floor.nextDeadlineNs()).isEqualTo(Deadlines.NEVER);
        }

        @Test
        void silenceForT103MeansThatTheTalkerStopped() {
            client.receive(TAKEN);
            client.elapse(3_000);
            assertThat(floor.media(client.nowNs)).isTrue();
            client.elapse(3_999);
            assertThat(client.events).containsExactly("taken by bob");

            client.elapse(1);
            assertThat(client.events).endsWith("idle");
        }

        @Test
        void aMessageThatAsksIsAcknowledged() {
            floor.receive(new FloorPacket(99, TAKEN).withAckRequired(), 0);

            assertThat(client.packets).containsExactly(new FloorPacket(RecordingParticipant.SSRC, new FloorAck(0, 2)));
        }

        @Test
        void anEmergencyRequestHasBitDAndNoMoreThanTheNegotiatedPriority() {
            floor.emergency(true);
            floor.press(200, 0);

            assertThat(client.packets)
                    .containsExactly(new FloorPacket(RecordingParticipant.SSRC, REQUEST).withIndicator(0x1000));
        }
    }

    @Nested
    class AfterPressing {
        @BeforeEach
        void press() {
            client.start(Opening.LISTENING);
            client.press();
        }

        @Test
        void aGrantStopsTheRepeats() {
            client.elapse(1_000);
            client.receive(GRANTED);

            assertThat(client.sent()).containsExactly(REQUEST, REQUEST);
            assertThat(floor.mayTalk()).isTrue();
            assertThat(floor.nextDeadlineNs()).isEqualTo(Deadlines.NEVER);
        }

        @Test
        void aDenyEndsTheRequestAndALaterGrantIsHandedBack() {
            client.receive(new FloorDeny(1));
            assertThat(floor.state()).isEqualTo(HAS_NO_PERMISSION);
            client.receive(GRANTED);

            assertThat(client.events).containsExactly("denied: another client has permission");
            assertThat(client.sent()).containsExactly(REQUEST, RELEASE);
        }

        @Test
        void floorTakenEndsItButItsOwnAnswerStillCounts() {
            client.receive(TAKEN);
            assertThat(floor.state()).isEqualTo(HAS_NO_PERMISSION);
            client.receive(FIRST);

            assertThat(floor.state()).isEqualTo(QUEUED);
            assertThat(client.events).containsExactly("taken by bob", "queued 1");
        }

        @Test
        void aRepeatedFloorIdleIsNoAnswer() {
            client.receive(IDLE);

            assertThat(floor.state()).isEqualTo(PENDING_REQUEST);
        }

        @Test
        void threeRequestsTimeOutButAHeldButtonTakesALateGrant() {
            client.elapse(3_000);
            assertThat(client.sent()).containsExactly(REQUEST, REQUEST, REQUEST);
            assertThat(floor.state()).isEqualTo(HAS_NO_PERMISSION);

            client.receive(GRANTED);
            assertThat(client.events).containsExactly("timed out: Floor Request", "granted");
        }

        @Test
        void lettingGoReleasesAndALateGrantIsOnlyAcknowledged() {
            client.release();
            floor.receive(new FloorPacket(99, GRANTED).withAckRequired(), 0);

            assertThat(client.sent()).containsExactly(REQUEST, RELEASE, new FloorAck(0, 1));
            assertThat(floor.state()).isEqualTo(PENDING_RELEASE);
        }

        @Test
        void theEndOfTheCallLeavesNothing() {
            floor.stop();
            client.receive(GRANTED);
            client.press();

            assertThat(floor.nextDeadlineNs()).isEqualTo(Deadlines.NEVER);
            assertThat(client.sent()).containsExactly(REQUEST);
            assertThat(floor.mayTalk()).isFalse();
        }
    }

    @Nested
    class WhileTalking {
        @BeforeEach
        void start() {
            client.start(Opening.GRANTED);
            client.clearRecorded();
        }

        @Test
        void aRevokeStopsTheUserAndReleases() {
            client.receive(new FloorRevoke(4));
            client.receive(new FloorRevoke(4));

            assertThat(floor.mayTalk()).isFalse();
            assertThat(client.sent()).containsExactly(RELEASE);
            assertThat(client.events).containsExactly("revoked: pre-empted");
        }

        @Test
        void floorIdleMeansThatTheServerEndedTheTurn() {
            client.receive(IDLE);

            assertThat(floor.state()).isEqualTo(HAS_NO_PERMISSION);
        }

        @Test
        void aReleaseGoesOutThreeTimesAtMost() {
            client.release();
            client.elapse(3_000);

            assertThat(client.sent()).containsExactly(RELEASE, RELEASE, RELEASE);
            assertThat(floor.state()).isEqualTo(HAS_NO_PERMISSION);
        }

        @ParameterizedTest
        @ValueSource(strings = {"idle", "taken", "speech"})
        void aReleaseIsAnsweredBy(String answer) {
            client.release();
            if (answer.equals("speech")) {
                floor.media(0);
            } else {
                client.receive(answer.equals("idle") ? IDLE : TAKEN);
            }
            client.elapse(1_000);

            assertThat(floor.state()).isEqualTo(HAS_NO_PERMISSION);
            assertThat(client.sent()).containsExactly(RELEASE);
        }
    }

    @Nested
    class WhileQueued {
        @BeforeEach
        void queue() {
            client.start(Opening.IMPLICIT_REQUEST);
            client.receive(FIRST);
            client.clearRecorded();
        }

        @Test
        void aGrantWaitsForTheUser() {
            client.receive(GRANTED);
            client.elapse(1_999);
            assertThat(floor.mayTalk()).isFalse();
            client.press();
            client.elapse(5_000);

            assertThat(client.events).containsExactly("offered", "granted");
            assertThat(client.sent()).isEmpty();
        }

        @Test
        void aGrantNotTakenWithinT132IsReleased() {
            client.receive(GRANTED);
            client.elapse(1_000);
            client.receive(GRANTED);
            client.elapse(1_000);

            assertThat(client.sent()).containsExactly(RELEASE);
            assertThat(client.events).containsExactly("offered", "timed out: Floor Granted");
            assertThat(floor.state()).isEqualTo(HAS_NO_PERMISSION);
        }

        @Test
        void thePositionCanBeAskedFor() {
            floor.askQueuePosition(0);
            client.receive(FIRST);
            client.elapse(10_000);

            assertThat(client.sent()).containsExactly(new FloorQueuePositionRequest());
            assertThat(client.events).containsExactly("queued 1");
        }

        @Test
        void threeUnansweredQuestionsEndInARelease() {
            floor.askQueuePosition(0);
            client.elapse(3_000);

            FloorMessage question = new FloorQueuePositionRequest();
            assertThat(client.sent()).containsExactly(question, question, question, RELEASE);
            assertThat(floor.state()).isEqualTo(PENDING_RELEASE);
        }

        @Test
        void lettingGoReleases() {
            client.release();

            assertThat(client.sent()).containsExactly(RELEASE);
        }

        @ParameterizedTest
        @ValueSource(booleans = {true, false})
        void aDenyOrFloorIdleEndsTheWaitButFloorTakenDoesNot(boolean deny) {
            client.receive(TAKEN);
            assertThat(floor.state()).isEqualTo(QUEUED);
            client.receive(deny ? new FloorDeny(7) : IDLE);

            assertThat(floor.state()).isEqualTo(HAS_NO_PERMISSION);
        }
    }
}

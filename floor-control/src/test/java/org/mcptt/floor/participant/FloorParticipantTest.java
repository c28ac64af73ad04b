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

class FloorParticipantTest {
    private static final FloorRequest REQUEST = new FloorRequest(5);
    private static final FloorRelease RELEASE = new FloorRelease();
    private static final FloorGranted GRANTED = new FloorGranted(30, 5, null);
    private static final FloorTaken TAKEN = new FloorTaken("bob", true, 1, null);
    private static final FloorIdle IDLE = new FloorIdle(2);
    private static final FloorQueuePositionInfo FIRST = new FloorQueuePositionInfo(1, 5);

    private final Handset handset = new Handset();
    private final FloorParticipant floor = handset.floor;

    @Nested
    class AtTheStart {
        @Test
        void aGrantThatOvertookThe200IsKeptUntilThen() {
            handset.gets(GRANTED);
            assertThat(floor.mayTalk()).isFalse();

            handset.start(Opening.IMPLICIT_REQUEST);
            handset.elapse(10_000);
            assertThat(handset.told).containsExactly("granted");
            assertThat(handset.sent()).isEmpty();
        }

        @Test
        void anUnansweredImplicitRequestCountsAsTheFirstOfThree() {
            handset.start(Opening.IMPLICIT_REQUEST);
            handset.elapse(3_000);

            assertThat(handset.sent()).containsExactly(REQUEST, REQUEST);
            assertThat(handset.told).containsExactly("timed out: Floor Request");
        }

        @Test
        void aGrantInTheAnswerIsReportedOnce() {
            handset.start(Opening.GRANTED);
            assertThat(floor.mayTalk()).isTrue();
            handset.gets(GRANTED);

            assertThat(handset.told).containsExactly("granted");
        }

        @Test
        void aCalleeTakesAFirstTurnThatItDidNotAskFor() {
            handset.start(Opening.LISTENING);
            handset.gets(GRANTED);

            assertThat(floor.mayTalk()).isTrue();
        }

        @Test
        void negotiatedAndGrantedSsrcsAreObeyed() {
            assertThat(floor.audioSsrc()).isEqualTo(Handset.SSRC);
            floor.start(new FloorTerms(Opening.LISTENING, 0, 500L, 600L), 0);
            assertThat(floor.audioSsrc()).isEqualTo(600);

            handset.press();
            handset.gets(new FloorGranted(30, 0, 700L));
            assertThat(handset.packets).containsExactly(new FloorPacket(500, new FloorRequest(null)));
            assertThat(floor.audioSsrc()).isEqualTo(700);
        }
    }

    @Nested
    class WhileListening {
        @BeforeEach
        void start() {
            handset.start(Opening.LISTENING);
        }

        @Test
        void eachChangeIsShownOnce() {
            List.of(IDLE, IDLE, TAKEN, TAKEN, IDLE).forEach(handset::gets);

            assertThat(handset.told).containsExactly("idle", "taken by bob", "idle");
            assertThat(floor.nextDeadlineNs()).isEqualTo(Deadlines.NEVER);
        }

        @Test
        void silenceForT103MeansThatTheTalkerStopped() {
            handset.gets(TAKEN);
            handset.elapse(3_000);
            assertThat(floor.media(handset.nowNs)).isTrue();
            handset.elapse(3_999);
            assertThat(handset.told).containsExactly("taken by bob");

            handset.elapse(1);
            assertThat(handset.told).endsWith("idle");
        }

        @Test
        void aMessageThatAsksIsAcknowledged() {
            floor.receive(new FloorPacket(99, TAKEN).withAckRequired(), 0);

            assertThat(handset.packets).containsExactly(new FloorPacket(Handset.SSRC, new FloorAck(0, 2)));
        }

        @Test
        void anEmergencyRequestHasBitDAndNoMoreThanTheNegotiatedPriority() {
            floor.emergency(true);
            floor.press(200, 0);

            assertThat(handset.packets).containsExactly(new FloorPacket(Handset.SSRC, REQUEST).withIndicator(0x1000));
        }
    }

    @Nested
    class AfterPressing {
        @BeforeEach
        void press() {
            handset.start(Opening.LISTENING);
            handset.press();
        }

        @Test
        void aGrantStopsTheRepeats() {
            handset.elapse(1_000);
            handset.gets(GRANTED);

            assertThat(handset.sent()).containsExactly(REQUEST, REQUEST);
            assertThat(floor.mayTalk()).isTrue();
            assertThat(floor.nextDeadlineNs()).isEqualTo(Deadlines.NEVER);
        }

        @Test
        void aDenyEndsTheRequestAndALaterGrantIsHandedBack() {
            handset.gets(new FloorDeny(1));
            assertThat(floor.state()).isEqualTo(HAS_NO_PERMISSION);
            handset.gets(GRANTED);

            assertThat(handset.told).containsExactly("denied: another client has permission");
            assertThat(handset.sent()).containsExactly(REQUEST, RELEASE);
        }

        @Test
        void floorTakenEndsItButItsOwnAnswerStillCounts() {
            handset.gets(TAKEN);
            assertThat(floor.state()).isEqualTo(HAS_NO_PERMISSION);
            handset.gets(FIRST);

            assertThat(floor.state()).isEqualTo(QUEUED);
            assertThat(handset.told).containsExactly("taken by bob", "queued 1");
        }

        @Test
        void aRepeatedFloorIdleIsNoAnswer() {
            handset.gets(IDLE);

            assertThat(floor.state()).isEqualTo(PENDING_REQUEST);
        }

        @Test
        void threeRequestsTimeOutButAHeldButtonTakesALateGrant() {
            handset.elapse(3_000);
            assertThat(handset.sent()).containsExactly(REQUEST, REQUEST, REQUEST);
            assertThat(floor.state()).isEqualTo(HAS_NO_PERMISSION);

            handset.gets(GRANTED);
            assertThat(handset.told).containsExactly("timed out: Floor Request", "granted");
        }

        @Test
        void lettingGoReleasesAndALateGrantIsOnlyAcknowledged() {
            handset.release();
            floor.receive(new FloorPacket(99, GRANTED).withAckRequired(), 0);

            assertThat(handset.sent()).containsExactly(REQUEST, RELEASE, new FloorAck(0, 1));
            assertThat(floor.state()).isEqualTo(PENDING_RELEASE);
        }

        @Test
        void theEndOfTheCallLeavesNothing() {
            floor.stop();
            handset.gets(GRANTED);
            handset.press();

            assertThat(floor.nextDeadlineNs()).isEqualTo(Deadlines.NEVER);
            assertThat(handset.sent()).containsExactly(REQUEST);
            assertThat(floor.mayTalk()).isFalse();
        }
    }

    @Nested
    class WhileTalking {
        @BeforeEach
        void start() {
            handset.start(Opening.GRANTED);
            handset.forget();
        }

        @Test
        void aRevokeStopsTheUserAndReleases() {
            handset.gets(new FloorRevoke(4));
            handset.gets(new FloorRevoke(4));

            assertThat(floor.mayTalk()).isFalse();
            assertThat(handset.sent()).containsExactly(RELEASE);
            assertThat(handset.told).containsExactly("revoked: pre-empted");
        }

        @Test
        void floorIdleMeansThatTheServerEndedTheTurn() {
            handset.gets(IDLE);

            assertThat(floor.state()).isEqualTo(HAS_NO_PERMISSION);
        }

        @Test
        void aReleaseGoesOutThreeTimesAtMost() {
            handset.release();
            handset.elapse(3_000);

            assertThat(handset.sent()).containsExactly(RELEASE, RELEASE, RELEASE);
            assertThat(floor.state()).isEqualTo(HAS_NO_PERMISSION);
        }

        @ParameterizedTest
        @ValueSource(strings = {"idle", "taken", "speech"})
        void aReleaseIsAnsweredBy(String answer) {
            handset.release();
            if (answer.equals("speech")) {
                floor.media(0);
            } else {
                handset.gets(answer.equals("idle") ? IDLE : TAKEN);
            }
            handset.elapse(1_000);

            assertThat(floor.state()).isEqualTo(HAS_NO_PERMISSION);
            assertThat(handset.sent()).containsExactly(RELEASE);
        }
    }

    @Nested
    class WhileQueued {
        @BeforeEach
        void queue() {
            handset.start(Opening.IMPLICIT_REQUEST);
            handset.gets(FIRST);
            handset.forget();
        }

        @Test
        void aGrantWaitsForTheUser() {
            handset.gets(GRANTED);
            handset.elapse(1_999);
            assertThat(floor.mayTalk()).isFalse();
            handset.press();
            handset.elapse(5_000);

            assertThat(handset.told).containsExactly("offered", "granted");
            assertThat(handset.sent()).isEmpty();
        }

        @Test
        void aGrantNotTakenWithinT132IsReleased() {
            handset.gets(GRANTED);
            handset.elapse(1_000);
            handset.gets(GRANTED);
            handset.elapse(1_000);

            assertThat(handset.sent()).containsExactly(RELEASE);
            assertThat(handset.told).containsExactly("offered", "timed out: Floor Granted");
            assertThat(floor.state()).isEqualTo(HAS_NO_PERMISSION);
        }

        @Test
        void thePositionCanBeAskedFor() {
            floor.askQueuePosition(0);
            handset.gets(FIRST);
            handset.elapse(10_000);

            assertThat(handset.sent()).containsExactly(new FloorQueuePositionRequest());
            assertThat(handset.told).containsExactly("queued 1");
        }

        @Test
        void threeUnansweredQuestionsEndInARelease() {
            floor.askQueuePosition(0);
            handset.elapse(3_000);

            FloorMessage question = new FloorQueuePositionRequest();
            assertThat(handset.sent()).containsExactly(question, question, question, RELEASE);
            assertThat(floor.state()).isEqualTo(PENDING_RELEASE);
        }

        @Test
        void lettingGoReleases() {
            handset.release();

            assertThat(handset.sent()).containsExactly(RELEASE);
        }

        @ParameterizedTest
        @ValueSource(booleans = {true, false})
        void aDenyOrFloorIdleEndsTheWaitButFloorTakenDoesNot(boolean deny) {
            handset.gets(TAKEN);
            assertThat(floor.state()).isEqualTo(QUEUED);
            handset.gets(deny ? new FloorDeny(7) : IDLE);

            assertThat(floor.state()).isEqualTo(HAS_NO_PERMISSION);
        }
    }
}

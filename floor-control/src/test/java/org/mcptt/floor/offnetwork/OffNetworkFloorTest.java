package org.mcptt.floor.offnetwork;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.floor.offnetwork.OffNetworkState.HAS_NO_PERMISSION;
import static org.mcptt.floor.offnetwork.OffNetworkState.HAS_PERMISSION;
import static org.mcptt.floor.offnetwork.OffNetworkState.SILENCE;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.floor.packet.FloorCodec;
import org.mcptt.floor.packet.FloorMessage.FloorDeny;
import org.mcptt.floor.packet.FloorMessage.FloorGranted;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionInfo;
import org.mcptt.floor.packet.FloorMessage.FloorRequest;
import org.mcptt.floor.packet.FloorMessage.FloorRevoke;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.packet.FloorPacket;

/** Runs two off-network floor participants against each other on a fake clock. */
class OffNetworkFloorTest {
    private static final String ALICE = "sip:alice@example.org";
    private static final String BOB = "sip:bob@example.org";

    private final List<Runnable> inFlight = new ArrayList<>();
    private final Side alice = new Side(0x1111_1111, ALICE, BOB, true);
    private final Side bob = new Side(0x2222_2222, BOB, ALICE, false);
    private long nowNs;
    private boolean dropPackets;

    private final class Side implements OffNetworkListener {
        final OffNetworkFloor floor;
        final List<String> events = new ArrayList<>();
        final List<FloorPacket> sent = new ArrayList<>();

        Side(long ssrc, String user, String peer, boolean originator) {
            // Alice's requests may be queued, and Bob's are denied.
            floor = new OffNetworkFloor(
                    ssrc, new OffNetworkTerms(user, peer, originator, 7, originator, OffNetworkTimers.DEFAULT), this);
        }

        @Override
        public void send(FloorPacket packet) {
            sent.add(packet);
            if (!dropPackets) {
                inFlight.add(() -> (this == alice ? bob : alice).floor.receive(packet, nowNs));
            }
        }

        @Override
        public void granted(FloorGranted grant) {
            events.add("granted");
        }

        @Override
        public void grantOffered(FloorGranted grant) {
            events.add("offered");
        }

        @Override
        public void taken(FloorTaken taken) {
            events.add("taken");
        }

        @Override
        public void idle() {
            events.add("idle");
        }

        @Override
        public void denied(FloorDeny deny) {
            events.add("denied");
        }

        @Override
        public void revoked(FloorRevoke revoke) {
            events.add("revoked " + revoke.cause());
        }

        @Override
        public void queued(FloorQueuePositionInfo position) {
            events.add("queued");
        }

        @Override
        public void turnEnding(Duration left) {
            events.add("ending in " + left.toSeconds());
        }

        @Override
        public void inactive() {
            events.add("inactive");
        }

        List<String> sentNames() {
            return sent.stream().map(FloorPacket::displayName).toList();
        }

        String hex(int index) {
            return HexFormat.of().formatHex(FloorCodec.encode(sent.get(index)));
        }
    }

    @BeforeEach
    void theCallerBeginsWithTheFloor() {
        bob.floor.start(0);
        alice.floor.start(0);
        elapse(10);
        assertThat(alice.events).containsExactly("granted");
        assertThat(bob.events).containsExactly("taken");
        assertThat(alice.sent).singleElement().extracting(FloorPacket::userId).isEqualTo(ALICE);
        clearRecorded();
    }

    private void clearRecorded() {
        for (Side side : List.of(alice, bob)) {
            side.events.clear();
            side.sent.clear();
        }
    }

    private void elapse(int millis) {
        for (int i = 0; i < millis; i++) {
            nowNs += 1_000_000;
            List<Runnable> arriving = List.copyOf(inFlight);
            inFlight.clear();
            arriving.forEach(Runnable::run);
            alice.floor.advance(nowNs);
            bob.floor.advance(nowNs);
        }
    }

    private void talk(Side talker, int millis) {
        for (int i = 0; i < millis && talker.floor.offNetworkState() == HAS_PERMISSION; i += 20) {
            talker.floor.spoke(nowNs);
            var unused = (talker == alice ? bob : alice).floor.media(nowNs);
            elapse(20);
        }
    }

    private void makeFloorIdle() {
        alice.floor.release(nowNs);
        elapse(500);
        clearRecorded();
    }

    private void assertStates(OffNetworkState alices, OffNetworkState bobs) {
        assertThat(List.of(alice.floor.offNetworkState(), bob.floor.offNetworkState()))
                .containsExactly(alices, bobs);
    }

    @Test
    void aHandOverOnTheWire() {
        String bobsId = "06137369703a626f62406578616d706c652e6f7267000000";
        bob.floor.press(0, nowNs);
        elapse(10);
        alice.floor.release(nowNs);
        elapse(10);
        bob.floor.press(3, nowNs);
        elapse(1000);

        assertThat(alice.hex(0)).isEqualTo("83cc0009111111114d435054" + "02020001" + bobsId);
        assertThat(alice.hex(1))
                .isEqualTo("84cc0008111111114d435054" + "06157369703a616c696365406578616d706c652e6f726700");
        assertThat(bob.hex(1)).isEqualTo("80cc000a222222224d435054" + "00020300" + bobsId + "0d028000");
        assertThat(alice.hex(2))
                .isEqualTo("81cc000d111111114d435054" + "0102001e" + "0e06222222220000" + "00020300" + bobsId
                        + "0d028000");
        assertThat(bob.events).containsExactly("denied", "idle", "granted");
        assertThat(alice.events).containsExactly("idle", "taken");
        assertStates(HAS_NO_PERMISSION, HAS_PERMISSION);
    }

    @Test
    void anUnansweredRequestIsSentThreeTimesAndThenTakesTheFloor() {
        makeFloorIdle();
        dropPackets = true;
        bob.floor.press(0, nowNs);
        elapse(119);
        assertThat(bob.events).isEmpty();
        elapse(1);
        assertThat(bob.sentNames()).containsExactly("Floor Request", "Floor Request", "Floor Request", "Floor Taken");
        assertThat(bob.events).containsExactly("granted");
    }

    @Test
    void aHolderWhoIsSlowToAnswerKeepsTheFloorForASecondMore() {
        dropPackets = true;
        bob.floor.press(0, nowNs);
        elapse(1119);
        assertThat(bob.events).isEmpty();
        elapse(1);
        assertThat(bob.events).containsExactly("granted");
    }

    @Test
    void anUnusedGrantIsSentFourTimes() {
        makeFloorIdle();
        bob.floor.press(0, nowNs);
        dropPackets = true;
        elapse(321);
        assertThat(alice.sentNames()).hasSize(4).containsOnly("Floor Granted");
        assertThat(alice.events).containsExactly("taken", "idle");
    }

    @ParameterizedTest
    @CsvSource({"0, false", "1, true"})
    void ofTwoPressesAtOnceThePriorityDecidesAndThenTheSsrc(int alicesPriority, boolean aliceWins) {
        makeFloorIdle();
        alice.floor.press(alicesPriority, nowNs);
        bob.floor.press(0, nowNs);
        elapse(500);
        assertThat((aliceWins ? alice : bob).events).containsExactly("granted");
        assertThat((aliceWins ? bob : alice).events).containsExactly("taken", aliceWins ? "denied" : "queued");
    }

    @Test
    void aHigherPriorityPreemptsUpToTheProfilesLimit() {
        bob.floor.press(200, nowNs);
        elapse(10);
        assertThat(bob.sent.get(0).message()).isEqualTo(new FloorRequest(7));
        assertThat(alice.events).containsExactly("revoked 4", "taken");
        assertStates(HAS_NO_PERMISSION, HAS_PERMISSION);
    }

    @Test
    void anEmergencyPreemptsAnyPriority() {
        bob.floor.press(7, nowNs);
        elapse(10);
        alice.floor.emergency(true);
        alice.floor.press(0, nowNs);
        elapse(10);
        assertStates(HAS_PERMISSION, HAS_NO_PERMISSION);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aQueuedRequestIsOfferedTheFloorForThreeSeconds(boolean accepted) {
        bob.floor.press(1, nowNs);
        elapse(10);
        clearRecorded();
        alice.floor.press(0, nowNs);
        elapse(10);
        bob.floor.release(nowNs);
        elapse(2900);
        if (accepted) {
            alice.floor.press(0, nowNs);
        }
        elapse(200);
        assertThat(alice.events).containsExactly("queued", "offered", accepted ? "granted" : "idle");
        assertStates(accepted ? HAS_PERMISSION : SILENCE, accepted ? HAS_NO_PERMISSION : SILENCE);
    }

    @Test
    void aLongTurnIsWarnedAndThenEnded() {
        talk(alice, 27_000);
        assertThat(alice.events).containsExactly("ending in 3");
        talk(alice, 3020);
        elapse(1);
        assertThat(alice.events).containsExactly("ending in 3", "revoked 2", "idle");
        assertStates(SILENCE, SILENCE);
    }

    @Test
    void silenceFreesTheFloorOnBothSidesWithoutAMessageAndInTheEndStopsIt() {
        dropPackets = true;
        elapse(3991);
        assertStates(SILENCE, SILENCE);
        bob.floor.advance(nowNs + Duration.ofMinutes(10).toNanos());
        assertThat(bob.events).containsExactly("idle", "inactive");
    }

    @Test
    void ofTwoHoldersOneGivesWayAsSoonAsEitherSpeaks() {
        dropPackets = true;
        bob.floor.press(0, nowNs);
        elapse(1200);
        assertStates(HAS_PERMISSION, HAS_PERMISSION);
        dropPackets = false;
        talk(bob, 40);
        assertStates(HAS_NO_PERMISSION, HAS_PERMISSION);
        assertThat(alice.events).containsExactly("revoked 3", "taken");
    }

    @Test
    void speechThatTheReleaseOvertookIsPlayedAndDoesNotTakeTheFloor() {
        alice.floor.release(nowNs);
        elapse(10);
        assertThat(bob.floor.media(nowNs)).isTrue();
        assertStates(SILENCE, SILENCE);
    }

    @Test
    void aStrangersMessageIsDiscarded() {
        alice.floor.receive(new FloorPacket(9, new FloorRequest(9)).withUserId("sip:eve@example.org"), nowNs);
        assertThat(alice.sent).isEmpty();
        assertStates(HAS_PERMISSION, HAS_NO_PERMISSION);
    }
}

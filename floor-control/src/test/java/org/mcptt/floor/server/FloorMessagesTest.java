package org.mcptt.floor.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mcptt.floor.server.FloorCall.ALICE;
import static org.mcptt.floor.server.FloorCall.AUDIO;
import static org.mcptt.floor.server.FloorCall.BOB;
import static org.mcptt.floor.server.FloorCall.SSRC;
import static org.mcptt.floor.server.FloorCall.granted;
import static org.mcptt.floor.server.FloorCall.taken;
import static org.mcptt.floor.server.Party.CALLEE;
import static org.mcptt.floor.server.Party.CALLER;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.floor.packet.FloorMessage.FloorAck;
import org.mcptt.floor.packet.FloorMessage.FloorGranted;
import org.mcptt.floor.packet.FloorMessage.FloorIdle;
import org.mcptt.floor.packet.FloorMessage.FloorRelease;
import org.mcptt.floor.packet.FloorMessage.FloorRequest;
import org.mcptt.floor.packet.FloorMessage.FloorRevoke;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.packet.FloorPacket;
import org.mcptt.floor.packet.Octets;
import org.mcptt.floor.packet.TrackInfo;
import org.mcptt.floor.packet.UserLocation;

/** Tests the fields of the server's messages, and their acknowledgement. */
class FloorMessagesTest {
    private static final FloorMember PLAIN = new FloorMember(BOB, false, 0, null, AUDIO);

    @Test
    void negotiatedSsrcsAreUsed() {
        FloorCall call = new FloorCall(FloorPolicy.DEFAULT, new FloorMember(ALICE, false, 0, 1001L, 2002L), PLAIN);
        call.server.start(CALLER, call.nowNs);

        assertThat(call.packetsTo(CALLER)).containsExactly(new FloorPacket(1001, new FloorGranted(30, 0, 2002L)));
        assertThat(call.packetsTo(CALLEE))
                .containsExactly(new FloorPacket(SSRC, new FloorTaken(ALICE, true, 1, 2002L)));
    }

    @Test
    void aliasAndLocationAreSentOnlyIfThePolicySaysSo() {
        FloorMember medic = new FloorMember(ALICE, false, 0, null, AUDIO, "sip:medic@example.org");
        UserLocation here = new UserLocation(3, Octets.of(new byte[3]));
        FloorCall usual = new FloorCall(FloorPolicy.DEFAULT, medic, PLAIN).started(null);
        FloorCall detailed =
                new FloorCall(new FloorPolicy(FloorTimers.DEFAULT, 8, false, true), medic, PLAIN).started(null);
        usual.from(CALLER, new FloorRequest(null, "sip:chief@example.org", here));
        detailed.from(CALLER, new FloorRequest(null, "sip:chief@example.org", here));

        assertThat(usual.sentTo(CALLEE)).containsExactly(taken(ALICE, 2));
        assertThat(detailed.sentTo(CALLEE))
                .containsExactly(new FloorTaken(ALICE, true, 2, AUDIO, "sip:medic@example.org", here));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 256})
    void anIdentityThatIsWithheldOrTooLongIsLeftOut(int length) {
        FloorCall call =
                new FloorCall(FloorPolicy.DEFAULT, new FloorMember("x".repeat(length), false, 0, null, AUDIO), PLAIN);
        call.server.start(CALLER, call.nowNs);

        assertThat(call.sentTo(CALLEE)).containsExactly(taken(null, 1));
    }

    @Test
    void trackInfoGoesBackToTheRequesterOnly() {
        TrackInfo track = new TrackInfo(false, "unknown", List.of(5L));
        FloorCall call = new FloorCall(false, 0).started(null);
        call.from(CALLER, new FloorPacket(1, new FloorRequest(null)).withTrackInfo(track));

        assertThat(call.packetsTo(CALLER)).containsExactly(new FloorPacket(SSRC, granted(30, 0)).withTrackInfo(track));
        assertThat(call.packetsTo(CALLEE)).containsExactly(new FloorPacket(SSRC, taken(ALICE, 2)));
    }

    @Test
    void aReleaseThatAsksIsAcknowledgedFirst() {
        FloorCall call = new FloorCall(false, 0).started(CALLER);
        call.from(CALLER, new FloorPacket(1, new FloorRelease()).withAckRequired());

        assertThat(call.sentTo(CALLER)).containsExactly(new FloorAck(2, 4), new FloorIdle(2));
    }

    @Nested
    class WhenAcksAreRequested {
        private final FloorCall call =
                new FloorCall(new FloorPolicy(FloorTimers.DEFAULT, 8, true), PLAIN, PLAIN).started(CALLER);

        @Test
        void anUnacknowledgedMessageGoesOutThreeTimesInAll() {
            // The MCOP client sends acknowledgements of messages that it never got.
            call.from(CALLEE, new FloorAck(0, 9));
            call.talkAndAssertForwarded(CALLER, 10_000);

            FloorPacket again = new FloorPacket(SSRC, taken(BOB, 1)).withAckRequired();
            assertThat(call.packetsTo(CALLEE)).containsExactly(again, again);
            assertThat(call.sentTo(CALLER))
                    .as("speech shows that the grant arrived")
                    .isEmpty();
        }

        @Test
        void anAckStopsTheRepeats() {
            call.from(CALLEE, new FloorAck(0, 2));
            call.talkAndAssertForwarded(CALLER, 10_000);

            assertThat(call.sentTo(CALLEE)).isEmpty();
        }

        @Test
        void aNewerMessageReplacesTheOneBeingRepeated() {
            call.releases(CALLER);
            call.elapse(1_000);

            assertThat(call.sentTo(CALLEE)).containsExactly(new FloorIdle(2), new FloorIdle(3));
        }

        @Test
        void aRevokeNeverAsks() {
            call.sendRtp(CALLEE);

            assertThat(call.packetsTo(CALLEE)).containsExactly(new FloorPacket(SSRC, new FloorRevoke(3)));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "7, 30, 3, 30, T1 (end of RTP media) must be at most 6 s",
        "0, 30, 3, 30, T1 (end of RTP media) must be at least 1 ms",
        "4, 65536, 3, 30, T2 (stop talking) must be at most 65535 s",
        "4, 30, -1, 30, T3 (stop talking grace) must be at least 1 ms",
        "4, 30, 3, 0, T4 (inactivity) must be at least 1 ms"
    })
    void aBadTimerIsNamed(int t1, int t2, int t3, int t4, String message) {
        assertThatThrownBy(() -> new FloorTimers(
                        Duration.ofSeconds(t1), Duration.ofSeconds(t2), Duration.ofSeconds(t3), Duration.ofSeconds(t4)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessage(message);
    }
}

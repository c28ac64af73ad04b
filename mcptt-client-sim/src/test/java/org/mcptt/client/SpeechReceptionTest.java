package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.mcptt.client.FakeDirectNetwork.DirectClient;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.capture.Packet.Kind;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;

/** Tests the jitter buffer, the call measurements and the microphone, with two handsets on a fake clock. */
class SpeechReceptionTest {
    private static final Audio SECOND = Audio.tone(437, Duration.ofSeconds(1));

    private final FakeDirectNetwork network = new FakeDirectNetwork(1);
    private final List<Consumer<short[]>> openMicrophones = new ArrayList<>();
    private final DirectClient alice =
            network.addClient("alice", FakeDirectNetwork.withAllPeers().microphone((rate, frames) -> {
                openMicrophones.add(frames);
                return () -> openMicrophones.remove(frames);
            }));
    private final DirectClient bob = network.addClient("bob", FakeDirectNetwork.withAllPeers());

    /**
     * Has alice send {@link #SECOND}, and returns bob's {@code figures} event. {@code delays} gives the delivery delays
     * for each packet number.
     */
    private Event talkAndExpectFigures(IntFunction<List<Integer>> delays) {
        alice.call("bob", CallOption.AUTO);
        network.clock.elapseSeconds(1);
        AtomicInteger count = new AtomicInteger();
        network.deliveryDelays = packet -> (packet.kind() == Kind.RTP && packet.octets().length > 12
                        ? delays.apply(count.getAndIncrement())
                        : List.of(1))
                .stream().map(Duration::ofMillis).toList();
        var unused = alice.handset.media().talk(SECOND);
        network.clock.elapseSeconds(2);
        alice.hangUpAndAssertDone();
        network.clock.elapseSeconds(0.1);
        return expectFigures(bob);
    }

    private static Event expectFigures(DirectClient user) {
        assertThat(user.log.get(user.log.size() - 1).type()).isEqualTo(EventType.ENDED);
        return user.log.get(user.log.size() - 2);
    }

    @Test
    void mouthToEarIsAFrameTheNetworkAndTheBuffer() {
        assertThat(talkAndExpectFigures(number -> List.of(25)).toString())
                .endsWith("mouth-to-ear-ms=105.0 loss-percent=0.0 jitter-ms=0.0");
    }

    @Test
    void reorderedAndRepeatedPacketsAreHeardAsTheyWereSaid() {
        Random random = new Random(1);
        Event figures = talkAndExpectFigures(number -> List.of(1 + random.nextInt(55), 1 + random.nextInt(200)));
        assertThat(Audio.joined(bob.heard).duration()).isEqualTo(SECOND.duration());
        assertThat(SECOND.likeness(Audio.joined(bob.heard))).isGreaterThan(0.999);
        assertThat(figures.get("loss-percent")).isEqualTo("0.0");
        assertThat(Double.parseDouble(figures.get("jitter-ms"))).isGreaterThan(20);
    }

    @Test
    void aPacketThatIsLostOrTooLateLeavesAGapOfItsLength() {
        Event figures = talkAndExpectFigures(number -> number == 10 ? List.of() : List.of(number == 20 ? 200 : 1));
        assertThat(Audio.joined(bob.heard).duration()).isEqualTo(SECOND.duration());
        assertThat(figures.get("loss-percent")).isEqualTo("4.0");
    }

    @Test
    void aStallLosesNothingAndShowsAsDelay() {
        Event figures =
                talkAndExpectFigures(number -> List.of(number < 10 ? 1 : Math.max(1, 300 - 20 * (number - 10))));
        assertThat(SECOND.likeness(Audio.joined(bob.heard))).isGreaterThan(0.999);
        assertThat(figures.toString()).contains("mouth-to-ear-ms=340.0 loss-percent=0.0");
    }

    @Test
    void accessTimesRunFromTheCallAndFromThePress() {
        network.deliveryDelays = packet -> List.of(Duration.ofMillis(15));
        alice.call("bob", CallOption.AUTO);
        network.clock.elapseSeconds(1);
        bob.handset.media().press(0);
        network.clock.elapseSeconds(1);
        alice.handset.media().release();
        network.deliveryDelays = packet -> List.of(Duration.ofMillis(5));
        network.clock.elapseSeconds(1);
        bob.handset.media().press(0);
        network.clock.elapseSeconds(1);
        bob.hangUpAndAssertDone();
        network.clock.elapseSeconds(1);
        assertThat(expectFigures(alice).details())
                .containsEntry("end-to-end-ms", 30.0)
                .doesNotContainKeys("access-ms", "mouth-to-ear-ms");
        assertThat(expectFigures(bob).details())
                .containsEntry("access-ms", 10.0)
                .doesNotContainKey("end-to-end-ms");
    }

    @Test
    void theMicrophoneOpensAtAPressAndClosesWithTheFloor() {
        alice.call("bob", CallOption.AUTO);
        assertThat(alice.takeEvents()).endsWith("floor-granted seconds=30");
        assertThat(openMicrophones).isEmpty();

        alice.handset.media().press(0);
        Consumer<short[]> microphone = openMicrophones.get(0);
        for (int i = 0; i < 5; i++) {
            microphone.accept(SECOND.part(8000, 160 * i, 160));
            network.clock.elapseSeconds(0.02);
        }
        bob.handset.media().press(9);
        assertThat(bob.takeEvents()).contains("speech-ended alice millis=100 packets=5");
        assertThat(openMicrophones).isEmpty();

        network.sent.clear();
        microphone.accept(new short[160]);
        network.clock.settle();
        assertThat(network.sent).isEmpty();
    }
}

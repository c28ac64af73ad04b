package org.mcptt.client.audio;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.DataLine;
import javax.sound.sampled.Line;
import javax.sound.sampled.LineUnavailableException;
import org.junit.jupiter.api.Test;

/** Tests the sound card against fake javax.sound lines. */
class SoundCardTest {
    private final BlockingQueue<String> calls = new LinkedBlockingQueue<>();
    private boolean busy;

    private Line line(DataLine.Info info) {
        return (Line) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {info.getLineClass()}, (line, method, arguments) -> {
                    switch (method.getName()) {
                        case "open" -> {
                            if (busy) {
                                throw new LineUnavailableException("in use");
                            }
                            calls.add("open " + (int) ((AudioFormat) arguments[0]).getSampleRate());
                        }
                        case "read" -> ((byte[]) arguments[0])[1] = 1;
                        case "write" -> calls.add("write " + Arrays.toString((byte[]) arguments[0]));
                        case "close" -> calls.add("close");
                        default -> {}
                    }
                    return method.getReturnType() == int.class ? arguments[2] : null;
                });
    }

    private String next() throws InterruptedException {
        return calls.poll(30, TimeUnit.SECONDS);
    }

    @Test
    void theSpeakerFollowsTheRateOfWhatIsHeard() throws InterruptedException {
        try (SoundCard card = new SoundCard(this::line, calls::add)) {
            Consumer<Audio> speaker = card.speaker().orElseThrow();
            speaker.accept(new Audio(8000, new short[] {0x0102}));
            speaker.accept(new Audio(16_000, new short[] {3}));
            assertThat(List.of(next(), next(), next(), next(), next()))
                    .containsExactly("open 8000", "write [2, 1]", "close", "open 16000", "write [3, 0]");
        }
    }

    @Test
    void theMicrophoneIsOpenForATurnOnly() throws InterruptedException {
        Microphone microphone =
                new SoundCard(this::line, calls::add).microphone().orElseThrow();
        assertThat(calls).isEmpty();
        CompletableFuture<short[]> frame = new CompletableFuture<>();
        Runnable stop = microphone.open(16_000, frame::complete);
        assertThat(frame.join()).hasSize(320).startsWith(256, 0);
        stop.run();
        assertThat(List.of(next(), next())).containsExactly("open 16000", "close");
    }

    @Test
    void aMissingOrBusyDeviceIsNoFailure() throws InterruptedException {
        SoundCard none = new SoundCard(
                info -> {
                    throw new IllegalArgumentException("no line");
                },
                calls::add);
        assertThat(none.microphone()).isEmpty();
        assertThat(none.speaker()).isEmpty();

        busy = true;
        var unused =
                new SoundCard(this::line, calls::add).microphone().orElseThrow().open(8000, frame -> {});
        assertThat(List.of(next(), next())).contains("the microphone cannot be opened: in use");
    }
}

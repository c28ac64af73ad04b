package org.mcptt.client.audio;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.DataLine;
import javax.sound.sampled.Line;
import javax.sound.sampled.LineUnavailableException;
import javax.sound.sampled.SourceDataLine;
import javax.sound.sampled.TargetDataLine;

/**
 * Gives access to the machine's microphone and speaker. Each has its own thread, because audio lines block.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class SoundCard implements AutoCloseable {
    private static final int DEFAULT_RATE = 16_000;
    private static final int MAX_QUEUED_FRAMES = 100;
    private static final int FRAMES_BUFFERED = 5;

    /** Finds a line, as {@link AudioSystem#getLine} does. */
    interface Lines {
        Line get(DataLine.Info info) throws LineUnavailableException;
    }

    private final Lines lines;
    private final Consumer<String> errors;
    private final BlockingQueue<Audio> queued = new ArrayBlockingQueue<>(MAX_QUEUED_FRAMES);
    private final Thread player = daemon("speaker", this::play);

    /** Creates a sound card that reports failed audio lines to {@code errors}. */
    public SoundCard(Consumer<String> errors) {
        this(AudioSystem::getLine, errors);
    }

    SoundCard(Lines lines, Consumer<String> errors) {
        this.lines = lines;
        this.errors = errors;
    }

    /** Returns the microphone, or empty if the machine has none. */
    public Optional<Microphone> microphone() {
        return has(TargetDataLine.class) ? Optional.of(this::capture) : Optional.empty();
    }

    /** Returns the speaker, or empty if the machine has none. Audio is dropped if playback falls behind. */
    public Optional<Consumer<Audio>> speaker() {
        if (!has(SourceDataLine.class)) {
            return Optional.empty();
        }
        if (player.getState() == Thread.State.NEW) {
            player.start();
        }
        return Optional.of(queued::offer);
    }

    private boolean has(Class<? extends DataLine> kind) {
        try {
            var unused = line(kind, DEFAULT_RATE);
            return true;
        } catch (LineUnavailableException | IllegalArgumentException none) {
            return false;
        }
    }

    private Runnable capture(int rate, Consumer<short[]> frames) {
        AtomicBoolean capturing = new AtomicBoolean(true);
        daemon("microphone", () -> {
                    byte[] octets = new byte[frameOctets(rate)];
                    try (TargetDataLine line = line(TargetDataLine.class, rate)) {
                        line.open(format(rate), FRAMES_BUFFERED * octets.length);
                        line.start();
                        while (capturing.get() && line.read(octets, 0, octets.length) == octets.length) {
                            short[] frame = new short[octets.length / 2];
                            ByteBuffer.wrap(octets)
                                    .order(ByteOrder.LITTLE_ENDIAN)
                                    .asShortBuffer()
                                    .get(frame);
                            frames.accept(frame);
                        }
                    } catch (LineUnavailableException | IllegalArgumentException e) {
                        errors.accept("the microphone cannot be opened: " + e.getMessage());
                    }
                })
                .start();
        return () -> capturing.set(false);
    }

    private void play() {
        try {
            for (Audio next = queued.take(); ; ) {
                int rate = next.rate();
                try (SourceDataLine line = line(SourceDataLine.class, rate)) {
                    line.open(format(rate), FRAMES_BUFFERED * frameOctets(rate));
                    line.start();
                    for (; next.rate() == rate; next = queued.take()) {
                        byte[] octets = next.littleEndian();
                        line.write(octets, 0, octets.length);
                    }
                }
            }
        } catch (LineUnavailableException | IllegalArgumentException e) {
            errors.accept("the speaker cannot be opened: " + e.getMessage());
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }

    private <T extends DataLine> T line(Class<T> kind, int rate) throws LineUnavailableException {
        return kind.cast(lines.get(new DataLine.Info(kind, format(rate))));
    }

    private static AudioFormat format(int rate) {
        return new AudioFormat(rate, 16, 1, /* signed= */ true, /* bigEndian= */ false);
    }

    private static int frameOctets(int rate) {
        return 2 * rate / 50;
    }

    private static Thread daemon(String name, Runnable work) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        return thread;
    }

    @Override
    public void close() {
        player.interrupt();
    }
}

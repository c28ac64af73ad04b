package org.mcptt.client.audio;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes a 16-bit mono WAV file. The header is updated after every write, so the file stays valid if the process is
 * killed.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class WavWriter implements Consumer<Audio>, AutoCloseable {
    private static final int HEADER = 44;
    /** Gives a delay of 4 ms, which covers the width of the resampler's filter. */
    private static final int RESAMPLER_DELAYS_PER_SECOND = 250;

    private final FileChannel file;
    private int rate;
    private boolean rateUndecided;
    private Audio previous = Audio.NONE;
    private int size;
    private @Nullable IOException failure;

    /** Creates a file that takes its sample rate from the first audio written. */
    public WavWriter(Path path) throws IOException {
        this(path, Audio.NONE.rate());
        rateUndecided = true;
    }

    public WavWriter(Path path, int rate) throws IOException {
        this.file = FileChannel.open(
                path, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING);
        this.rate = rate;
        accept(Audio.NONE);
    }

    /** Appends audio. A write error is thrown later, by {@link #close}. */
    @Override
    public synchronized void accept(Audio audio) {
        if (rateUndecided) {
            rate = audio.rate();
            rateUndecided = false;
        }
        ByteBuffer data = ByteBuffer.wrap(converted(audio).littleEndian());
        try {
            size += file.write(data, (long) HEADER + size);
            file.write(header(), 0);
        } catch (IOException e) {
            failure = e;
        }
    }

    /** Resamples a frame together with the previous one, and slightly delayed, to avoid clicks at frame boundaries. */
    private Audio converted(Audio audio) {
        Audio before = previous.rate() == audio.rate() ? previous : new Audio(audio.rate(), new short[0]);
        previous = audio;
        if (audio.rate() == rate) {
            return audio;
        }
        int from = before.lengthAt(rate) - rate / RESAMPLER_DELAYS_PER_SECOND;
        return new Audio(rate, Audio.joined(List.of(before, audio)).part(rate, from, audio.lengthAt(rate)));
    }

    private ByteBuffer header() {
        return ByteBuffer.allocate(HEADER)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put("RIFF".getBytes(US_ASCII))
                .putInt(HEADER - 8 + size)
                .put("WAVEfmt ".getBytes(US_ASCII))
                .putInt(16)
                .putShort((short) 1) // PCM
                .putShort((short) 1) // channels
                .putInt(rate)
                .putInt(2 * rate)
                .putShort((short) 2) // octets a frame
                .putShort((short) 16) // bits a sample
                .put("data".getBytes(US_ASCII))
                .putInt(size)
                .flip();
    }

    @Override
    public synchronized void close() throws IOException {
        file.close();
        if (failure != null) {
            throw failure;
        }
    }
}

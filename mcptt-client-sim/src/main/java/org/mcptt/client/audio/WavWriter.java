package org.mcptt.client.audio;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes 16-bit mono WAV. The file is whole after every write, so it survives a process that is killed. */
public final class WavWriter implements Consumer<Audio>, AutoCloseable {
    private static final int HEADER = 44;

    private final FileChannel file;
    private final int rate;
    private int size;
    private @Nullable IOException failure;

    public WavWriter(Path path, int rate) throws IOException {
        this.file = FileChannel.open(
                path, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING);
        this.rate = rate;
        accept(Audio.NONE);
    }

    /** A failure is kept for {@link #close}. */
    @Override
    public synchronized void accept(Audio audio) {
        short[] samples = audio.at(rate).samples();
        ByteBuffer data = ByteBuffer.allocate(2 * samples.length).order(ByteOrder.LITTLE_ENDIAN);
        data.asShortBuffer().put(samples);
        try {
            size += file.write(data, (long) HEADER + size);
            file.write(header(), 0);
        } catch (IOException e) {
            failure = e;
        }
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

package org.mcptt.client.audio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.UnsupportedAudioFileException;
import org.mcptt.input.InputException;
import org.mcptt.input.Location;

/**
 * Reads WAV files.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Wav {
    private static final int MAX_MEGABYTES = 200;
    private static final int MIN_HEADER_OCTETS = 44;

    private Wav() {}

    /** Reads a file and mixes its channels to mono. Throws {@link InputException} if the file is unusable. */
    public static Audio read(Path file) {
        Location where = new Location(file.toString(), 0);
        if (!Files.isRegularFile(file)) {
            throw where.error(Files.exists(file) ? "is not a file" : "no such file");
        }
        if (file.toFile().length() > MAX_MEGABYTES * 1_000_000L) {
            throw where.error("is larger than " + MAX_MEGABYTES + " MB");
        }
        try (AudioInputStream stored = AudioSystem.getAudioInputStream(file.toFile())) {
            float rate = stored.getFormat().getSampleRate();
            int channels = stored.getFormat().getChannels();
            if (rate < 4000 || rate > 384_000) {
                throw where.error("its rate of " + (int) rate + " Hz is not between 4000 and 384000");
            }
            AudioFormat linear = new AudioFormat(rate, 16, channels, /* signed= */ true, /* bigEndian= */ false);
            short[] samples =
                    mix(AudioSystem.getAudioInputStream(linear, stored).readAllBytes(), channels);
            if (samples.length == 0) {
                throw where.error("holds no sound");
            }
            return new Audio(Math.round(rate), samples);
        } catch (UnsupportedAudioFileException | EOFException | IllegalArgumentException e) {
            throw where.error("is not a WAV file with PCM, floating-point or G.711 samples" + hint(file));
        } catch (IOException e) {
            throw where.error("cannot read: " + e.getMessage());
        }
    }

    /** Uses the first octets of an unreadable file to explain what is wrong with it. */
    private static String hint(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            String head = new String(in.readNBytes(MIN_HEADER_OCTETS), ISO_8859_1);
            if (!head.startsWith("RIFF")) {
                return head.isEmpty() ? ": it is empty" : ": it does not begin with RIFF";
            }
            return head.length() < MIN_HEADER_OCTETS
                    ? ": it is cut short"
                    : ": it is compressed or damaged; save it as 16-bit PCM";
        } catch (IOException e) {
            return "";
        }
    }

    private static short[] mix(byte[] octets, int channels) {
        ShortBuffer in = ByteBuffer.wrap(octets).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
        short[] mono = new short[in.remaining() / channels];
        for (int i = 0; i < mono.length; i++) {
            int sum = 0;
            for (int channel = 0; channel < channels; channel++) {
                sum += in.get();
            }
            mono[i] = (short) (sum / channels);
        }
        return mono;
    }
}

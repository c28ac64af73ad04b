package org.mcptt.client.audio;

import com.sun.jna.Pointer;
import java.nio.ShortBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.sdp.Codec;

/**
 * Implements the AMR-WB codec in one of its two RTP payload formats (RFC 4867). It sends the highest mode that the peer
 * allows, with one frame per packet.
 */
public final class AmrWb implements SpeechCodec {
    public static final AmrWb BANDWIDTH_EFFICIENT = new AmrWb(false, "");
    public static final AmrWb OCTET_ALIGNED = new AmrWb(true, "");

    /** The message to show when the native libraries are not installed. */
    public static final String MISSING = "AMR-WB needs the libraries vo-amrwbenc and opencore-amrwb"
            + " (on Debian: apt-get install libvo-amrwbenc0 libopencore-amrwb0)";

    private static final int RATE = 16_000;
    private static final int FRAME = RATE / 50;
    /** Mode 8 is 23.85 kbit/s. */
    private static final int MAX_MODE = 8;

    private final boolean octetAligned;
    private final String modeSet;

    private AmrWb(boolean octetAligned, String modeSet) {
        this.octetAligned = octetAligned;
        this.modeSet = modeSet;
    }

    /** Returns whether the native codec libraries are installed. */
    public static boolean isAvailable() {
        return AmrWbLibrary.INSTALLED.isPresent();
    }

    @Override
    public Codec format() {
        String parameters = Stream.of(
                        octetAligned ? "octet-align=1" : "", modeSet.isEmpty() ? "" : "mode-set=" + modeSet)
                .filter(parameter -> !parameter.isEmpty())
                .collect(Collectors.joining(";"));
        return new Codec(octetAligned ? 97 : 96, "AMR-WB/16000/1", parameters);
    }

    @Override
    public int rate() {
        return RATE;
    }

    /** Accepts either payload format. The answer must repeat the offered format and mode-set (RFC 4867 8.3.1). */
    @Override
    public Optional<SpeechCodec> matching(Codec theirs) {
        Map<String, String> fmtp = new HashMap<>();
        for (String parameter : theirs.parameters()
                .toLowerCase(Locale.ROOT)
                .replaceAll("\\s", "")
                .split(";", -1)) {
            String[] pair = parameter.split("=", 2);
            fmtp.put(pair[0], pair.length == 1 ? "1" : pair[1]);
        }
        String modes = fmtp.getOrDefault("mode-set", "");
        boolean usable = format().isSameEncoding(theirs)
                && theirs.encoding().strip().matches("[^/]*/[^/]*(/1)?")
                && modes.matches("([0-8](,[0-8]){0,8})?")
                && Stream.of("crc", "robust-sorting", "interleaving")
                        .allMatch(key -> fmtp.getOrDefault(key, "0").equals("0"));
        return usable ? Optional.of(new AmrWb("1".equals(fmtp.get("octet-align")), modes)) : Optional.empty();
    }

    @Override
    public Encoder encoder() {
        AmrWbLibrary.NativeEncoder library = library().encoder();
        int mode = modeSet.chars()
                .filter(Character::isDigit)
                .map(digit -> digit - '0')
                .max()
                .orElse(MAX_MODE);
        Pointer state = library.E_IF_init();
        return new Encoder() {
            @Override
            public byte[] encode(short[] speech) {
                byte[] frame = new byte[AmrWbPayload.MAX_FRAME_OCTETS];
                var unused = library.E_IF_encode(state, mode, Arrays.copyOf(speech, FRAME), frame, 0);
                return AmrWbPayload.pack(frame, octetAligned);
            }

            @Override
            public void close() {
                library.E_IF_exit(state);
            }
        };
    }

    @Override
    public Decoder decoder() {
        AmrWbLibrary.NativeDecoder library = library().decoder();
        Pointer state = library.D_IF_init();
        return new Decoder() {
            @Override
            public short[] decode(byte[] payload) {
                return synthesise(AmrWbPayload.unpack(payload, octetAligned));
            }

            @Override
            public short[] conceal(int samples) {
                byte[] lost = new byte[AmrWbPayload.MAX_FRAME_OCTETS];
                lost[0] = AmrWbPayload.SPEECH_LOST;
                return Arrays.copyOf(synthesise(Collections.nCopies(samples / FRAME, lost)), samples);
            }

            private short[] synthesise(List<byte[]> frames) {
                ShortBuffer all = ShortBuffer.allocate(frames.size() * FRAME);
                short[] speech = new short[FRAME];
                for (byte[] frame : frames) {
                    library.D_IF_decode(state, frame, speech, 0);
                    all.put(speech);
                }
                return all.array();
            }

            @Override
            public void close() {
                library.D_IF_exit(state);
            }
        };
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof AmrWb codec && octetAligned == codec.octetAligned && modeSet.equals(codec.modeSet);
    }

    @Override
    public int hashCode() {
        return Objects.hash(octetAligned, modeSet);
    }

    private static AmrWbLibrary library() {
        return AmrWbLibrary.INSTALLED.orElseThrow(() -> new IllegalStateException(MISSING));
    }
}

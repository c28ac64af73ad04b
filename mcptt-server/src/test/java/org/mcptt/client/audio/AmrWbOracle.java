package org.mcptt.client.audio;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.mcptt.client.media.RtpPacket;

/** An RTP packet with AMR-WB in either format, for the fuzzer. It is in this package to reach {@link AmrWbPayload}. */
public final class AmrWbOracle {
    private static final List<Boolean> FORMATS = List.of(false, true);

    private AmrWbOracle() {}

    public static boolean check(byte[] datagram) {
        return RtpPacket.parse(datagram).filter(rtp -> hasFrames(rtp.payload())).isPresent();
    }

    private static boolean hasFrames(byte[] payload) {
        boolean any = false;
        for (boolean octetAligned : FORMATS) {
            List<byte[]> frames = AmrWbPayload.unpack(payload, octetAligned);
            frames.forEach(AmrWbOracle::survivesBothFormats);
            if (octetAligned && !frames.isEmpty()) {
                // One mode request, and for each frame what it takes alone but for that.
                int expected = frames.stream()
                        .mapToInt(frame -> AmrWbPayload.pack(frame, true).length - 1)
                        .sum();
                assertEquals(1 + expected, payload.length);
            }
            any |= !frames.isEmpty();
        }
        return any;
    }

    private static void survivesBothFormats(byte[] frame) {
        // The native decoder trusts both the buffer's length and the frame type.
        assertEquals(AmrWbPayload.MAX_FRAME_OCTETS, frame.length);
        int type = frame[0] >> 3 & 15;
        assertTrue(type < 10 || type > 13, "a reserved frame type");
        for (boolean octetAligned : FORMATS) {
            List<byte[]> again = AmrWbPayload.unpack(AmrWbPayload.pack(frame, octetAligned), octetAligned);
            assertEquals(1, again.size());
            assertArrayEquals(frame, again.get(0));
        }
    }
}

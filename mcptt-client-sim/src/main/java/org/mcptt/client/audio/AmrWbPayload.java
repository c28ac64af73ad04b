package org.mcptt.client.audio;

import java.util.ArrayList;
import java.util.List;

/**
 * Converts between the two AMR-WB payload formats (RFC 4867 4.3, 4.4) and frames in the storage format, which is a
 * header octet followed by the speech bits.
 */
final class AmrWbPayload {
    static final int MAX_FRAME_OCTETS = 61;
    /** The header of a frame that did not arrive. */
    static final byte SPEECH_LOST = 14 << 3 | 4;

    private static final int NO_MODE_REQUEST = 15;
    private static final int RESERVED = -1;
    /** Limits a packet to one second of speech. */
    private static final int MAX_FRAMES = 50;
    /** Gives the number of speech bits for each frame type (TS 26.201 table 2). */
    private static final int[] BITS = {
        132, 177, 253, 285, 317, 365, 397, 461, 477, 40, RESERVED, RESERVED, RESERVED, RESERVED, 0, 0
    };

    private AmrWbPayload() {}

    static byte[] pack(byte[] frame, boolean octetAligned) {
        int bits = BITS[frame[0] >> 3 & 15];
        int entryAt = octetAligned ? 8 : 4;
        int speechAt = octetAligned ? 16 : 10;
        byte[] payload = new byte[(speechAt + bits + 7) / 8];
        payload[0] = (byte) (NO_MODE_REQUEST << 4);
        copy(frame, 1, payload, entryAt + 1, 5);
        copy(frame, 8, payload, speechAt, bits);
        return payload;
    }

    /** Returns no frames if the payload's length does not match its table of contents (RFC 4867 4.3.2, 4.5.1). */
    static List<byte[]> unpack(byte[] payload, boolean octetAligned) {
        List<byte[]> frames = new ArrayList<>();
        int at = octetAligned ? 8 : 4;
        for (boolean more = true; more; at += octetAligned ? 8 : 6) {
            if (at + 6 > 8 * payload.length || frames.size() == MAX_FRAMES) {
                return List.of();
            }
            more = isSet(payload, at);
            byte[] frame = new byte[MAX_FRAME_OCTETS];
            copy(payload, at + 1, frame, 1, 5);
            frames.add(frame);
        }
        for (byte[] frame : frames) {
            int bits = BITS[frame[0] >> 3 & 15];
            if (bits == RESERVED || at + bits > 8 * payload.length) {
                return List.of();
            }
            copy(payload, at, frame, 8, bits);
            at += octetAligned ? (bits + 7) & ~7 : bits;
        }
        return (at + 7) / 8 == payload.length ? frames : List.of();
    }

    private static boolean isSet(byte[] octets, int bit) {
        return (octets[bit / 8] & (0x80 >> (bit % 8))) != 0;
    }

    private static void copy(byte[] from, int fromBit, byte[] to, int toBit, int count) {
        for (int i = 0; i < count; i++) {
            if (isSet(from, fromBit + i)) {
                to[(toBit + i) / 8] |= (byte) (0x80 >> ((toBit + i) % 8));
            }
        }
    }
}

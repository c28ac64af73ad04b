package org.mcptt.client.media;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/**
 * Parses and encodes an RTP packet (RFC 3550 5.1).
 *
 * <p>Internal: this type is not part of the client's API.
 */
@SuppressWarnings("ArrayRecordComponent") // Packets are never compared.
public record RtpPacket(int payloadType, boolean marker, short sequence, int timestamp, int ssrc, byte[] payload) {
    private static final int HEADER = 12;

    /** Returns empty if the datagram is not RTP or has no payload. */
    public static Optional<RtpPacket> parse(byte[] octets) {
        ByteBuffer in = ByteBuffer.wrap(octets);
        if (octets.length <= HEADER || (octets[0] & 0xC0) != 0x80) {
            return Optional.empty();
        }
        int start = HEADER + 4 * (octets[0] & 15);
        if ((octets[0] & 0x10) != 0) {
            start += 4 + (start + 4 > octets.length ? 0 : 4 * Short.toUnsignedInt(in.getShort(start + 2)));
        }
        int end = octets.length - ((octets[0] & 0x20) == 0 ? 0 : Byte.toUnsignedInt(octets[octets.length - 1]));
        return start >= end
                ? Optional.empty()
                : Optional.of(new RtpPacket(
                        octets[1] & 0x7F,
                        octets[1] < 0,
                        in.getShort(2),
                        in.getInt(4),
                        in.getInt(8),
                        Arrays.copyOfRange(octets, start, end)));
    }

    byte[] encode() {
        return ByteBuffer.allocate(HEADER + payload.length)
                .put((byte) 0x80)
                .put((byte) ((marker ? 0x80 : 0) | payloadType))
                .putShort(sequence)
                .putInt(timestamp)
                .putInt(ssrc)
                .put(payload)
                .array();
    }
}

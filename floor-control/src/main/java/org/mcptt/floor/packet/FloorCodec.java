package org.mcptt.floor.packet;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Encodes and decodes the RTCP APP packets of the floor control channel (TS 24.380 8.1). */
public final class FloorCodec {
    private static final int VERSION_2 = 0x80;
    private static final int ACK_BIT = 0x10;
    private static final int APP = 204;
    private static final int HEADER = 12;
    private static final int MCPT = 0x4d435054;
    private static final int MCPC = 0x4d435043;

    private FloorCodec() {}

    /**
     * Returns the datagram's messages in order; there is at least one. Unknown fields and messages are skipped (8.1.4).
     */
    public static List<ControlPacket> decode(byte[] datagram) throws BadPacketException {
        ByteBuffer in = ByteBuffer.wrap(datagram);
        List<ControlPacket> packets = new ArrayList<>(1);
        int at = 0;
        do {
            int length = checkedLength(in, at);
            ControlPacket packet = read(in.slice(at, length));
            if (packet != null) {
                packets.add(packet);
            }
            at += length;
        } while (at < datagram.length);
        if (packets.isEmpty()) {
            throw new BadPacketException("no message of a known name and subtype", true);
        }
        return packets;
    }

    /** Throws {@link IllegalArgumentException} if a value does not fit its field. */
    public static byte[] encode(ControlPacket packet) {
        if (packet instanceof FloorPacket floor) {
            return frame(packet, floor.message().type().subtype(), MCPT, FloorFields.write(floor));
        }
        SessionMessage message = ((SessionPacket) packet).message();
        return frame(packet, SessionFields.subtype(message), MCPC, SessionFields.write(message));
    }

    /** Returns a copy of a well-formed datagram in which the header of each message has {@code ssrc}. */
    public static byte[] withSsrc(byte[] datagram, long ssrc) {
        ByteBuffer copy = ByteBuffer.wrap(datagram.clone());
        for (int at = 0; at + HEADER <= datagram.length; at += length(copy, at)) {
            copy.putInt(at + 4, (int) ssrc);
        }
        return copy.array();
    }

    private static int length(ByteBuffer in, int at) {
        return 4 * (Short.toUnsignedInt(in.getShort(at + 2)) + 1);
    }

    private static int checkedLength(ByteBuffer in, int at) throws BadPacketException {
        int remaining = in.limit() - at;
        if (remaining < HEADER) {
            throw new BadPacketException("the header is cut at " + remaining + " octets");
        }
        if ((in.get(at) & 0xc0) != VERSION_2 || Byte.toUnsignedInt(in.get(at + 1)) != APP) {
            throw new BadPacketException("not an RTCP APP packet");
        }
        int length = length(in, at);
        if (length < HEADER || length > remaining) {
            throw new BadPacketException("the length word says " + length + " octets, but there are " + remaining);
        }
        return length;
    }

    private static @Nullable ControlPacket read(ByteBuffer packet) throws BadPacketException {
        int subtype = packet.get(0) & 0x0f;
        boolean ackBit = (packet.get(0) & ACK_BIT) != 0;
        long ssrc = Integer.toUnsignedLong(packet.getInt(4));
        int name = packet.getInt(8);
        ByteBuffer body = packet.position(HEADER);
        if (name == MCPC) {
            SessionMessage message = SessionFields.read(subtype, body);
            return message == null ? null : new SessionPacket(ssrc, ackBit, message);
        }
        FloorMessageType type = name == MCPT ? FloorMessageType.of(subtype) : null;
        if (type == null || (ackBit && !type.acknowledgeable())) {
            return null;
        }
        return FloorFields.read(type, ssrc, ackBit, body);
    }

    private static byte[] frame(ControlPacket packet, int subtype, int name, byte[] fields) {
        int length = HEADER + fields.length;
        return ByteBuffer.allocate(length)
                .put((byte) (VERSION_2 | (packet.ackRequired() ? ACK_BIT : 0) | subtype))
                .put((byte) APP)
                .putShort((short) (length / 4 - 1))
                .putInt((int) packet.ssrc())
                .putInt(name)
                .put(fields)
                .array();
    }
}

package org.mcptt.floor.relay;

import io.netty.buffer.ByteBuf;

/**
 * Classifies a datagram by its header alone (RFC 7983, RFC 5761). SRTP leaves the header unencrypted, so this works for
 * it too.
 */
enum PacketKind {
    /** RTP with a payload. */
    SPEECH,
    /** RTP without a payload, which is a keep-alive. */
    EMPTY_RTP,
    RTCP,
    /** RTCP APP with one of the names of TS 24.380. */
    FLOOR,
    STUN,
    /** An empty datagram, which is a keep-alive (RFC 6263). */
    EMPTY,
    INVALID;

    private static final int STUN_COOKIE = 0x2112a442;
    private static final int APP = 204;
    /** The first three letters of MCPT and MCPC. */
    private static final int MCP = 0x4d4350;

    static PacketKind of(ByteBuf datagram) {
        int at = datagram.readerIndex();
        int size = datagram.readableBytes();
        if (size == 0) {
            return EMPTY;
        }
        // A datagram that fills the receive buffer may have been truncated.
        if (size < 8 || size >= MediaSocket.RECEIVE_BUFFER) {
            return INVALID;
        }
        int first = datagram.getUnsignedByte(at);
        if (first <= 3) {
            return datagram.getInt(at + 4) == STUN_COOKIE && size == 20 + datagram.getUnsignedShort(at + 2)
                    ? STUN
                    : INVALID;
        }
        if (first >> 6 != 2) {
            return INVALID;
        }
        int type = datagram.getUnsignedByte(at + 1);
        if (type < 192 || type > 223) {
            return rtp(datagram, at, size, first);
        }
        if (4 * (datagram.getUnsignedShort(at + 2) + 1) > size) {
            return INVALID;
        }
        return type == APP && size >= 12 && datagram.getMedium(at + 8) == MCP ? FLOOR : RTCP;
    }

    private static PacketKind rtp(ByteBuf datagram, int at, int size, int first) {
        int header = 12 + 4 * (first & 0x0f);
        if ((first & 0x10) != 0) {
            if (header + 4 > size) {
                return INVALID;
            }
            header += 4 + 4 * datagram.getUnsignedShort(at + header + 2);
        }
        if (header > size) {
            return INVALID;
        }
        // In SRTP the last octet belongs to the authentication tag, so an impossible padding count is not an error.
        boolean onlyPadding = (first & 0x20) != 0 && datagram.getUnsignedByte(at + size - 1) == size - header;
        return header == size || onlyPadding ? EMPTY_RTP : SPEECH;
    }
}

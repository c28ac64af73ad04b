package org.mcptt.floor.relay;

import io.netty.buffer.ByteBuf;

/**
 * The SSRCs that one party has used, by which its packets are recognised when a NAT gives them a new source port. Each
 * kind of packet may have an SSRC of its own. Nothing here allocates for a packet.
 */
final class KnownSsrcs {
    /** Stands for no SSRC. A packet's SSRC of 0 counts as none too, because anyone could guess it. */
    static final int NONE = 0;

    /** The latest packet of one RTP stream. */
    private static final class Stream {
        int ssrc;
        short sequence;

        boolean isContinuedBy(int source, short next) {
            int ahead = (short) (next - sequence);
            return source == ssrc && ahead >= 0 && ahead <= ReceptionMeter.MAX_SEQUENCE_GAP;
        }
    }

    private final Stream speech = new Stream();
    private final Stream keepAlives = new Stream();
    private int reports;
    private int floor;

    /** Returns the sender's SSRC in a valid packet, or {@link #NONE} if that kind of packet has none. */
    static int ssrcOf(PacketKind kind, ByteBuf packet) {
        return switch (kind) {
            case SPEECH, EMPTY_RTP -> packet.getInt(packet.readerIndex() + 8);
            case RTCP, FLOOR -> packet.getInt(packet.readerIndex() + 4);
            case STUN, EMPTY, INVALID -> NONE;
        };
    }

    /** Records a packet that is known to come from the party. */
    void record(PacketKind kind, ByteBuf packet) {
        int ssrc = ssrcOf(kind, packet);
        if (kind == PacketKind.SPEECH || kind == PacketKind.EMPTY_RTP) {
            Stream stream = kind == PacketKind.SPEECH ? speech : keepAlives;
            stream.ssrc = ssrc;
            stream.sequence = sequenceOf(packet);
        } else if (kind == PacketKind.RTCP) {
            reports = ssrc;
        } else if (kind == PacketKind.FLOOR) {
            floor = ssrc;
        }
    }

    /**
     * Returns whether the packet has the party's SSRC and, if it is RTP, continues its sequence numbers. The first
     * packet of its kind may have any of the party's SSRCs.
     */
    boolean recognise(PacketKind kind, ByteBuf packet) {
        int ssrc = ssrcOf(kind, packet);
        if (ssrc == NONE) {
            return false;
        }
        boolean ofRtp = ssrc == speech.ssrc || ssrc == keepAlives.ssrc;
        boolean ofControl = ssrc == reports || ssrc == floor;
        if (kind == PacketKind.RTCP || kind == PacketKind.FLOOR) {
            return (kind == PacketKind.FLOOR && floor != NONE) ? ssrc == floor : ofRtp || ofControl;
        }
        short sequence = sequenceOf(packet);
        return ofRtp
                ? speech.isContinuedBy(ssrc, sequence) || keepAlives.isContinuedBy(ssrc, sequence)
                : ofControl && speech.ssrc == NONE;
    }

    /** Returns the SSRC of the party's speech, or else of its RTP keep-alives, or else {@link #NONE}. */
    int audio() {
        return speech.ssrc != NONE ? speech.ssrc : keepAlives.ssrc;
    }

    private static short sequenceOf(ByteBuf rtp) {
        return rtp.getShort(rtp.readerIndex() + 2);
    }
}

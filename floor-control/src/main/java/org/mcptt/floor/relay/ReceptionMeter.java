package org.mcptt.floor.relay;

import io.netty.buffer.ByteBuf;
import java.util.Map;

/** Counts loss and estimates jitter from RTP headers, with no allocation. */
final class ReceptionMeter {
    /** A sequence number further off than this starts a new run (RFC 3550 A.1). */
    private static final int LONGEST_GAP = 3000;

    /** Senders do not all keep their timestamps running between turns. */
    private static final long LONGEST_PAUSE_NS = 500_000_000;

    private Map<Integer, Integer> clockRates = Map.of();
    private int payloadType = -1;
    private int hertz;
    private long expected;
    private long received;
    private int ssrc;
    private short highest;
    private int timestamp;
    private long arrivalNs;
    private double jitterNs;

    /** By payload type. Packets of any other type count only for loss. */
    void clockRates(Map<Integer, Integer> rates) {
        clockRates = rates;
        payloadType = -1;
    }

    void arrived(ByteBuf rtp, long nowNs) {
        int at = rtp.readerIndex();
        byte markerAndType = rtp.getByte(at + 1);
        short sequence = rtp.getShort(at + 2);
        int stamp = rtp.getInt(at + 4);
        int source = rtp.getInt(at + 8);
        int ahead = (short) (sequence - highest);
        boolean sameRun = received > 0 && source == ssrc && Math.abs(ahead) <= LONGEST_GAP;
        received++;
        if (!sameRun || ahead > 0) {
            expected += sameRun ? ahead : 1;
            highest = sequence;
            ssrc = source;
        }
        if (payloadType != (markerAndType & 0x7f)) {
            payloadType = markerAndType & 0x7f;
            hertz = clockRates.getOrDefault(payloadType, 0);
        }
        if (hertz != 0) {
            if (sameRun && markerAndType >= 0 && nowNs - arrivalNs < LONGEST_PAUSE_NS) {
                double difference = (double) (nowNs - arrivalNs) - (stamp - timestamp) * 1e9 / hertz;
                jitterNs += (Math.abs(difference) - jitterNs) / 16;
            }
            timestamp = stamp;
            arrivalNs = nowNs;
        }
    }

    Reception reception() {
        return new Reception(Math.max(0, expected - received), Math.round(jitterNs / 1e4) / 100.0);
    }
}

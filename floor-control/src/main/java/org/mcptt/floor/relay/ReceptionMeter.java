package org.mcptt.floor.relay;

import io.netty.buffer.ByteBuf;
import java.util.Map;

/** Counts packet loss and estimates jitter from RTP headers. It allocates nothing for a packet. */
final class ReceptionMeter {
    /** A larger jump in the sequence number is treated as a restart of the stream (RFC 3550 A.1). */
    static final int MAX_SEQUENCE_GAP = 3000;

    /** A longer pause does not count as jitter, because some senders stop their timestamps between talk bursts. */
    private static final long MAX_PAUSE_NS = 500_000_000;

    /** A keep-alive that is further ahead of the speech is taken to have sequence numbers of its own. */
    private static final int MAX_KEEP_ALIVE_GAP = 100;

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

    /** Sets the clock rate of each payload type. Packets of any other type count for loss but not for jitter. */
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
        boolean sameRun = received > 0 && source == ssrc && Math.abs(ahead) <= MAX_SEQUENCE_GAP;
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
            if (sameRun && markerAndType >= 0 && nowNs - arrivalNs < MAX_PAUSE_NS) {
                double difference = (double) (nowNs - arrivalNs) - (stamp - timestamp) * 1e9 / hertz;
                jitterNs += (Math.abs(difference) - jitterNs) / 16;
            }
            timestamp = stamp;
            arrivalNs = nowNs;
        }
    }

    /** Notes an RTP keep-alive. It uses a sequence number of the stream (RFC 6263 4.6), which is thus no lost speech. */
    void keepAliveArrived(ByteBuf rtp) {
        short sequence = rtp.getShort(rtp.readerIndex() + 2);
        int ahead = (short) (sequence - highest);
        if (received > 0 && rtp.getInt(rtp.readerIndex() + 8) == ssrc && ahead > 0 && ahead <= MAX_KEEP_ALIVE_GAP) {
            expected += ahead - 1;
            highest = sequence;
        }
    }

    Reception reception() {
        return new Reception(Math.max(0, expected - received), Math.round(jitterNs / 1e4) / 100.0);
    }
}

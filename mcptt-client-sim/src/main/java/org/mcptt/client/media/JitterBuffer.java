package org.mcptt.client.media;

import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/**
 * Buffers the packets of one talk burst, and plays each at its scheduled time. After an underrun the playout delay
 * grows. A missing packet is skipped only when a later one is due.
 */
final class JitterBuffer {
    private static final long DELAY_NS = 60_000_000;
    private static final long MARGIN_NS = 20_000_000;
    private static final int MAX_PACKETS = 200;

    private final Scheduler scheduler;
    private final int rate;
    private final RtpPacket first;
    private final Consumer<RtpPacket> play;
    private final Alarm next;
    /** Holds the packets, keyed by their RTP timestamp relative to the first packet. */
    private final TreeMap<Integer, RtpPacket> packets = new TreeMap<>();

    /** The playout time of the first packet, from which all other playout times are calculated. */
    private long originNs;

    private int lastPlayed = Integer.MIN_VALUE;
    private int lastArrived;
    private long lastArrivalNs;
    private double jitterNs;

    JitterBuffer(Scheduler scheduler, int rate, RtpPacket first, Consumer<RtpPacket> play) {
        this.scheduler = scheduler;
        this.rate = rate;
        this.first = first;
        this.play = play;
        this.next = new Alarm(scheduler);
        this.lastArrivalNs = scheduler.nanoTime();
        this.originNs = lastArrivalNs + DELAY_NS;
    }

    /** Returns false if the packet has another SSRC or payload type, or if its timestamp has jumped. */
    boolean continuesWith(RtpPacket packet) {
        return packet.ssrc() == first.ssrc()
                && packet.payloadType() == first.payloadType()
                && Math.abs((long) offsetOf(packet) - Math.max(0, lastPlayed)) <= 2L * rate;
    }

    void add(RtpPacket packet) {
        long nowNs = scheduler.nanoTime();
        int offset = offsetOf(packet);
        // This is the interarrival jitter of RFC 3550 6.4.1.
        jitterNs += (Math.abs(nowNs - lastArrivalNs - nanos(offset - lastArrived)) - jitterNs) / 16;
        lastArrived = offset;
        lastArrivalNs = nowNs;
        if (offset <= lastPlayed) {
            return;
        }
        if (originNs + nanos(offset) < nowNs) {
            originNs = nowNs + MARGIN_NS - nanos(offset);
        }
        packets.putIfAbsent(offset, packet);
        if (packets.size() > MAX_PACKETS) {
            playNext();
        }
        rearm();
    }

    double jitterNs() {
        return jitterNs;
    }

    /** Plays all remaining packets at once. */
    void flush() {
        next.cancel();
        while (!packets.isEmpty()) {
            playNext();
        }
    }

    private void rearm() {
        if (!packets.isEmpty()) {
            next.set(Duration.ofNanos(Math.max(0, originNs + nanos(packets.firstKey()) - scheduler.nanoTime())), () -> {
                playNext();
                rearm();
            });
        }
    }

    private void playNext() {
        Map.Entry<Integer, RtpPacket> entry = packets.pollFirstEntry();
        lastPlayed = entry.getKey();
        play.accept(entry.getValue());
    }

    private int offsetOf(RtpPacket packet) {
        return packet.timestamp() - first.timestamp();
    }

    private long nanos(int ticks) {
        return ticks * 1_000_000_000L / rate;
    }
}

package org.mcptt.client.media;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.audio.SpeechCodec;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/** Sends speech as RTP, in real time. */
final class Mouth {
    private static final int FRAMES_A_SECOND = 50;
    private static final long FRAME_NANOS = 1_000_000_000L / FRAMES_A_SECOND;
    /** Unassigned, as RFC 6263 4.6 asks. */
    private static final int KEEP_ALIVE_TYPE = 20;

    private final Scheduler scheduler;
    private final Consumer<byte[]> out;
    private final Alarm nextFrame;
    private short sequence = (short) ThreadLocalRandom.current().nextInt();
    private int timestamp = ThreadLocalRandom.current().nextInt();
    private long silentSinceNs;

    Mouth(Scheduler scheduler, Consumer<byte[]> out) {
        this.scheduler = scheduler;
        this.out = out;
        this.nextFrame = new Alarm(scheduler);
        this.silentSinceNs = scheduler.nanoTime();
    }

    /** {@code finished} gets the number of packets, once the last one has had its time. */
    void say(Audio speech, MediaTerms.Format format, long ssrc, IntConsumer finished) {
        long nowNs = scheduler.nanoTime();
        long silentFrames = Math.max(0, nowNs - silentSinceNs) / FRAME_NANOS;
        timestamp += (int) (silentFrames * format.codec().rate() / FRAMES_A_SECOND);
        silentSinceNs = nowNs;
        sendFrame(0, new Burst(speech, format, (int) ssrc, finished));
    }

    private record Burst(Audio speech, MediaTerms.Format format, int ssrc, IntConsumer finished) {}

    private void sendFrame(int index, Burst burst) {
        SpeechCodec codec = burst.format().codec();
        int size = codec.rate() / FRAMES_A_SECOND;
        if (index * size >= burst.speech().lengthAt(codec.rate())) {
            burst.finished().accept(index);
            return;
        }
        byte[] payload = codec.encode(burst.speech().part(codec.rate(), index * size, size));
        out.accept(new RtpPacket(burst.format().payloadType(), index == 0, sequence++, timestamp, burst.ssrc(), payload)
                .encode());
        timestamp += size;
        silentSinceNs += FRAME_NANOS;
        nextFrame.set(
                Duration.ofNanos(Math.max(0, silentSinceNs - scheduler.nanoTime())), () -> sendFrame(index + 1, burst));
    }

    void keepAlive(long ssrc) {
        if (!nextFrame.isSet()) {
            out.accept(new RtpPacket(KEEP_ALIVE_TYPE, false, sequence++, timestamp, (int) ssrc, new byte[0]).encode());
        }
    }

    void stop() {
        nextFrame.cancel();
    }
}

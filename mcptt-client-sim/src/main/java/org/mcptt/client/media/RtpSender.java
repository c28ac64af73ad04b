package org.mcptt.client.media;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.audio.Microphone;
import org.mcptt.client.audio.SpeechCodec;
import org.mcptt.client.capture.Packet.Kind;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/**
 * Sends speech as RTP in real time. Each talk burst begins with an RTCP sender report, from which the receiver can
 * measure the delay.
 */
final class RtpSender {
    private static final int FRAMES_PER_SECOND = 50;
    private static final long FRAME_NANOS = 1_000_000_000L / FRAMES_PER_SECOND;
    /** This payload type is unassigned, as RFC 6263 4.6 requires. */
    private static final int KEEP_ALIVE_TYPE = 20;

    private final Scheduler scheduler;
    private final String cname;
    private final BiConsumer<Kind, byte[]> out;
    private final Runnable onPacketSent;
    private final Alarm nextFrame;

    private short sequence = (short) ThreadLocalRandom.current().nextInt();
    private int timestamp = ThreadLocalRandom.current().nextInt();
    private int packetCount;
    private int octetCount;
    private long silentSinceNs;
    private @Nullable Burst burst;

    /** Holds the encoder and the packet count of the talk burst that is being sent. */
    private final class Burst {
        final MediaTerms.Format format;
        final int ssrc;
        final int frameSize;
        final SpeechCodec.Encoder encoder;

        Runnable closeSource = nextFrame::cancel;
        int packets;

        Burst(MediaTerms.Format format, long ssrc) {
            this.format = format;
            this.ssrc = (int) ssrc;
            this.frameSize = format.codec().rate() / FRAMES_PER_SECOND;
            this.encoder = format.codec().encoder();
        }

        void send(short[] frame) {
            if (packets == 0) {
                long nowNs = scheduler.nanoTime();
                timestamp += (int) (Math.max(0, nowNs - silentSinceNs) / FRAME_NANOS * frameSize);
                silentSinceNs = nowNs;
                // A frame is sent only after it has been spoken, so the current time corresponds to the end of the
                // frame.
                Rtcp.SenderReport clock =
                        new Rtcp.SenderReport(ssrc, Rtcp.ntpOf(scheduler.now()), timestamp + frameSize);
                out.accept(Kind.RTCP, Rtcp.senderReport(clock, packetCount, octetCount, cname));
            }
            byte[] payload = encoder.encode(frame);
            out.accept(
                    Kind.RTP,
                    new RtpPacket(format.payloadType(), packets++ == 0, sequence++, timestamp, ssrc, payload).encode());
            timestamp += frameSize;
            silentSinceNs += FRAME_NANOS;
            packetCount++;
            octetCount += payload.length;
            onPacketSent.run();
        }
    }

    RtpSender(Scheduler scheduler, String cname, BiConsumer<Kind, byte[]> out, Runnable onPacketSent) {
        this.scheduler = scheduler;
        this.cname = cname;
        this.out = out;
        this.onPacketSent = onPacketSent;
        this.nextFrame = new Alarm(scheduler);
        this.silentSinceNs = scheduler.nanoTime();
    }

    /**
     * Sends recorded audio. {@code finished} receives the number of packets when the last frame's 20 ms have elapsed.
     */
    void sendAudio(Audio speech, MediaTerms.Format format, long ssrc, IntConsumer finished) {
        sendNextFrame(begin(format, ssrc), speech, finished);
    }

    /** Sends the microphone's audio until {@link #stop} is called. */
    void sendMicrophone(Microphone microphone, MediaTerms.Format format, long ssrc) {
        Burst live = begin(format, ssrc);
        live.closeSource = microphone.open(
                format.codec().rate(),
                frame -> scheduler.execute(() -> {
                    if (burst == live) {
                        live.send(frame);
                    }
                }));
    }

    void keepAlive(long ssrc) {
        if (burst == null) {
            out.accept(
                    Kind.RTP,
                    new RtpPacket(KEEP_ALIVE_TYPE, false, sequence++, timestamp, (int) ssrc, new byte[0]).encode());
        }
    }

    void stop() {
        if (burst != null) {
            burst.closeSource.run();
            burst.encoder.close();
            burst = null;
        }
    }

    private Burst begin(MediaTerms.Format format, long ssrc) {
        stop();
        burst = new Burst(format, ssrc);
        return burst;
    }

    private void sendNextFrame(Burst current, Audio speech, IntConsumer finished) {
        int rate = current.format.codec().rate();
        int from = current.packets * current.frameSize;
        if (from >= speech.lengthAt(rate)) {
            stop();
            finished.accept(current.packets);
            return;
        }
        current.send(speech.part(rate, from, current.frameSize));
        nextFrame.set(
                Duration.ofNanos(Math.max(0, silentSinceNs - scheduler.nanoTime())),
                () -> sendNextFrame(current, speech, finished));
    }
}

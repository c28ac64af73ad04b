package org.mcptt.client.media;

import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.audio.SpeechCodec;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/**
 * Receives RTP: it plays speech through a jitter buffer, conceals lost packets, and reports the start and end of each
 * talk burst.
 */
final class RtpReceiver {
    private static final Duration END_OF_BURST_TIMEOUT = Duration.ofMillis(500);

    CallMeter meter;
    Rtcp.@Nullable SenderReport senderClock;

    private final Scheduler scheduler;
    private final Consumer<Event> events;
    private final Consumer<Audio> speaker;
    private final Alarm silence;

    private @Nullable Burst burst;

    /** Holds the decoder and the jitter buffer of the talk burst that is being received. */
    private final class Burst {
        final int rate;
        final SpeechCodec.Decoder decoder;
        final JitterBuffer buffer;

        int packets;
        long samples;
        int nextTimestamp;
        short nextSequence;

        Burst(RtpPacket first, SpeechCodec codec) {
            rate = codec.rate();
            decoder = codec.decoder();
            buffer = new JitterBuffer(scheduler, rate, first, this::play);
        }

        /**
         * Decodes and plays a packet. A gap before a marker bit is silence and not loss, even if keep-alives used
         * sequence numbers in it.
         */
        void play(RtpPacket packet) {
            int gap = packets == 0 ? 0 : packet.timestamp() - nextTimestamp;
            int lost = gap <= 0 || packet.marker() ? 0 : Math.max(0, (short) (packet.sequence() - nextSequence));
            if (gap > 0) {
                output(lost > 0 ? decoder.conceal(gap) : new short[gap]);
            }
            short[] frame = decoder.decode(packet.payload());
            output(frame);
            packets++;
            nextTimestamp = packet.timestamp() + frame.length;
            nextSequence = (short) (packet.sequence() + 1);
            meter.played(lost);
            if (senderClock != null && senderClock.ssrc() == packet.ssrc()) {
                meter.mouthToEar(senderClock.ageOf(packet.timestamp(), rate, scheduler.now()));
            }
        }

        void output(short[] frame) {
            samples += frame.length;
            speaker.accept(new Audio(rate, frame));
        }
    }

    RtpReceiver(Scheduler scheduler, Consumer<Event> events, Consumer<Audio> speaker) {
        this.scheduler = scheduler;
        this.events = events;
        this.speaker = speaker;
        this.silence = new Alarm(scheduler);
        this.meter = new CallMeter(scheduler);
    }

    void receive(RtpPacket packet, SpeechCodec codec) {
        if (burst != null && !burst.buffer.continuesWith(packet)) {
            endBurst();
        }
        if (burst == null) {
            burst = new Burst(packet, codec);
            events.accept(
                    Event.of(EventType.SPEECH).with("codec", codec.format().name()));
        }
        burst.buffer.add(packet);
        meter.jitter(burst.buffer.jitterNs());
        silence.set(END_OF_BURST_TIMEOUT, this::endBurst);
    }

    void endBurst() {
        Burst ending = burst;
        if (ending != null) {
            burst = null;
            silence.cancel();
            ending.buffer.flush();
            ending.decoder.close();
            events.accept(Event.of(EventType.SPEECH_ENDED)
                    .with("millis", 1000 * ending.samples / ending.rate)
                    .with("packets", ending.packets));
        }
    }
}

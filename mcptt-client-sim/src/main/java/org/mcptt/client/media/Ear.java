package org.mcptt.client.media;

import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.audio.SpeechCodec;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/** Puts received speech in order, fills its gaps with silence, and tells where each burst begins and ends. */
final class Ear {
    private static final Duration END_OF_BURST = Duration.ofMillis(500);
    /** How many packets may overtake one before it counts as lost. */
    private static final int REORDERING = 5;

    private final Consumer<Event> events;
    private final Consumer<Audio> speaker;
    private final Alarm silence;
    /** By the ticks since the burst's first packet. */
    private final TreeMap<Integer, Audio> waiting = new TreeMap<>();

    private @Nullable RtpPacket first;
    private int playedUpTo;
    private int packets;
    private Duration length = Duration.ZERO;

    Ear(Scheduler scheduler, Consumer<Event> events, Consumer<Audio> speaker) {
        this.events = events;
        this.speaker = speaker;
        this.silence = new Alarm(scheduler);
    }

    void hear(RtpPacket packet, SpeechCodec codec) {
        if (first != null
                && (first.ssrc() != packet.ssrc() || hasJumped(packet.timestamp() - first.timestamp(), codec))) {
            endBurst();
        }
        if (first == null) {
            first = packet;
            events.accept(
                    Event.of(EventType.SPEECH).with("codec", codec.format().name()));
        }
        int offset = packet.timestamp() - first.timestamp();
        if (packets == 0 || offset >= playedUpTo) {
            waiting.putIfAbsent(offset, new Audio(codec.rate(), codec.decode(packet.payload())));
        }
        if (waiting.size() > REORDERING) {
            playNext();
        }
        silence.set(END_OF_BURST, this::endBurst);
    }

    void endBurst() {
        if (first == null) {
            return;
        }
        silence.cancel();
        while (!waiting.isEmpty()) {
            playNext();
        }
        Event ended = Event.of(EventType.SPEECH_ENDED)
                .with("millis", length.toMillis())
                .with("packets", packets);
        first = null;
        playedUpTo = 0;
        packets = 0;
        length = Duration.ZERO;
        events.accept(ended);
    }

    /** A sender that sets its clock anew has begun another burst. */
    private boolean hasJumped(int offset, SpeechCodec codec) {
        return Math.abs((long) offset - playedUpTo) > 2L * codec.rate();
    }

    private void playNext() {
        Map.Entry<Integer, Audio> next = waiting.pollFirstEntry();
        Audio frame = next.getValue();
        if (packets > 0 && next.getKey() > playedUpTo) {
            play(new Audio(frame.rate(), new short[next.getKey() - playedUpTo]));
        }
        play(frame);
        playedUpTo = next.getKey() + frame.lengthAt(frame.rate());
        packets++;
    }

    private void play(Audio audio) {
        length = length.plus(audio.duration());
        speaker.accept(audio);
    }
}

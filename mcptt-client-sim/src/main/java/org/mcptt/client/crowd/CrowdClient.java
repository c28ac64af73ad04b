package org.mcptt.client.crowd;

import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.McpttClient;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.sip.body.AnswerMode;

/**
 * Wraps one client of a {@link Crowd}. Unlike a script, it stops waiting for an event as soon as its call has ended.
 */
final class CrowdClient {
    private static final long EVENT_TIMEOUT_NS = TimeUnit.SECONDS.toNanos(10);

    final McpttClient client;

    private final BlockingQueue<Event> events = new LinkedBlockingQueue<>();

    CrowdClient(ClientBuilder settings, Tally tally) {
        client = settings.answer(AnswerMode.AUTOMATIC)
                .speaker(ignored -> {})
                .onEvent(event -> {
                    tally.observe(event);
                    events.add(event);
                })
                .build();
    }

    void clearEvents() {
        events.clear();
    }

    /**
     * Waits for an event of one of these types. The {@link ClientException} has the same message for all calls that
     * fail in the same way, so that they can be counted together.
     */
    Event expect(EventType type, EventType... others) throws InterruptedException {
        long deadline = System.nanoTime() + EVENT_TIMEOUT_NS;
        while (true) {
            Event event = events.poll(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
            if (event == null) {
                throw new ClientException("no " + type + " within 10s");
            } else if (event.type() == type || List.of(others).contains(event.type())) {
                return event;
            } else if (event.type() == EventType.ENDED) {
                throw new ClientException(
                        ("ended before " + type + ": " + event.result()).strip() + " " + event.get("reason"));
            }
        }
    }

    /**
     * Counts the packets received of one talk burst. A packet that arrives after Floor Idle is reported as a separate
     * burst, and is included.
     */
    int countReceivedPackets(int sent) throws InterruptedException {
        int heard = 0;
        for (boolean idle = false; !idle; ) {
            Event event = expect(EventType.SPEECH_ENDED, EventType.FLOOR_IDLE);
            idle = event.type() == EventType.FLOOR_IDLE && heard > 0;
            heard += event.type() == EventType.SPEECH_ENDED ? Integer.parseInt(event.get("packets")) : 0;
        }
        Event lateEvent = heard < sent ? events.poll(1, TimeUnit.SECONDS) : null;
        return lateEvent != null && lateEvent.type() == EventType.SPEECH
                ? heard + Integer.parseInt(expect(EventType.SPEECH_ENDED).get("packets"))
                : heard;
    }

    void hangUp() {
        try {
            client.hangup();
        } catch (ClientException noCall) {
            // The client never had a call.
        }
    }
}

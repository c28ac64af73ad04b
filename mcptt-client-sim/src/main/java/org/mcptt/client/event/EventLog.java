package org.mcptt.client.event;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/**
 * Stores a client's events and the position of the last one that {@link #expect} matched. Thread-safe.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class EventLog {
    private static final int MIN_RETAINED_EVENTS = 10_000;
    private static final int MAX_EVENTS_IN_MESSAGE = 8;

    private final List<Event> events = new ArrayList<>();
    private int unread;
    private boolean closed;

    public synchronized void add(Event event) {
        if (events.size() == 2 * MIN_RETAINED_EVENTS) {
            events.subList(0, MIN_RETAINED_EVENTS).clear();
            unread = Math.max(0, unread - MIN_RETAINED_EVENTS);
        }
        events.add(event);
        notifyAll();
    }

    public synchronized List<Event> all() {
        return List.copyOf(events);
    }

    /** Marks the end of the events, so that waiting threads fail at once. */
    public synchronized void close() {
        closed = true;
        notifyAll();
    }

    /**
     * Returns the first matching event after the previous match, and waits for it if necessary. Throws
     * {@link ClientException} on timeout.
     */
    public synchronized Event expect(Expectation expectation) {
        long deadline = System.nanoTime() + expectation.patience().toNanos();
        while (true) {
            for (int i = unread; i < events.size(); i++) {
                if (expectation.isMetBy(events.get(i))) {
                    unread = i + 1;
                    return events.get(i);
                }
            }
            long left = deadline - System.nanoTime();
            if (left <= 0 || closed) {
                throw failure(expectation);
            }
            try {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new ClientException("interrupted while waiting for '" + expectation + "'");
            }
        }
    }

    private ClientException failure(Expectation expectation) {
        long millis = expectation.patience().toMillis();
        String limit = closed
                ? "before the client was closed"
                : "within " + (millis % 1000 == 0 ? millis / 1000 + "s" : millis + "ms");
        int first = Math.max(unread, events.size() - MAX_EVENTS_IN_MESSAGE);
        String instead = events.subList(first, events.size()).stream()
                .map(Event::toString)
                .collect(Collectors.joining("; ", first > unread ? "...; " : "", ""));
        return new ClientException("no '" + expectation + "' " + limit + "; "
                + (instead.isEmpty() ? "nothing came" : "instead came: " + instead));
    }
}

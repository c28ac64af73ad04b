package org.mcptt.floor.timer;

import java.time.Duration;
import java.util.Arrays;

/** The timers of one state machine, named by an enum. Nothing here allocates after construction. */
@SuppressWarnings("EnumOrdinal") // An EnumMap would box a deadline for every RTP packet.
public final class Deadlines<T extends Enum<T>> {
    /** The deadline of a timer that is not running. */
    public static final long NEVER = Long.MAX_VALUE;

    private static final Duration MAX_TIMER = Duration.ofDays(365);

    private final T[] timers;
    private final long[] deadlineNs;

    public Deadlines(Class<T> type) {
        timers = type.getEnumConstants();
        deadlineNs = new long[timers.length];
        stopAll();
    }

    /** Starts or restarts a timer. */
    public void start(T timer, long nowNs, Duration duration) {
        deadlineNs[timer.ordinal()] = nowNs + duration.toNanos();
    }

    public void stop(T timer) {
        deadlineNs[timer.ordinal()] = NEVER;
    }

    public void stopAll() {
        Arrays.fill(deadlineNs, NEVER);
    }

    public boolean running(T timer) {
        return deadlineNs(timer) != NEVER;
    }

    public long deadlineNs(T timer) {
        return deadlineNs[timer.ordinal()];
    }

    /** Returns the earliest deadline, or {@link #NEVER}. */
    public long nextNs() {
        long next = NEVER;
        for (long deadline : deadlineNs) {
            next = Math.min(next, deadline);
        }
        return next;
    }

    /** Stops and returns the timer that expires first. In a tie, the one that is declared first wins. */
    public T takeNext() {
        int first = 0;
        for (int i = 1; i < deadlineNs.length; i++) {
            if (deadlineNs[i] < deadlineNs[first]) {
                first = i;
            }
        }
        deadlineNs[first] = NEVER;
        return timers[first];
    }

    public static void checkTimer(String name, Duration value) {
        checkTimer(name, value, MAX_TIMER);
    }

    /** Throws {@link IllegalArgumentException}, naming the timer, unless its value is from 1 ms to {@code max}. */
    public static void checkTimer(String name, Duration value, Duration max) {
        if (value.compareTo(Duration.ofMillis(1)) < 0) {
            throw new IllegalArgumentException(name + " must be at least 1 ms");
        }
        if (value.compareTo(max) > 0) {
            throw new IllegalArgumentException(name + " must be at most " + max.toSeconds() + " s");
        }
    }

    /**
     * Throws {@link IllegalArgumentException} unless the limit, which includes the first transmission, is at least 1.
     */
    public static void checkCounter(String name, int limit) {
        if (limit < 1) {
            throw new IllegalArgumentException(name + " must be at least 1");
        }
    }
}

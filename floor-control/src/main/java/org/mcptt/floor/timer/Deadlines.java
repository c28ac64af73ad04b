package org.mcptt.floor.timer;

import java.time.Duration;
import java.util.Arrays;

/** The timers of one state machine, named by an enum. Nothing here allocates after construction. */
@SuppressWarnings("EnumOrdinal") // An EnumMap would box a deadline for every RTP packet.
public final class Deadlines<T extends Enum<T>> {
    /** The deadline of a timer that is not running. */
    public static final long NEVER = Long.MAX_VALUE;

    private static final Duration LONGEST = Duration.ofDays(365);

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

    /** The earliest deadline, or {@link #NEVER}. */
    public long nextNs() {
        long next = NEVER;
        for (long deadline : deadlineNs) {
            next = Math.min(next, deadline);
        }
        return next;
    }

    /** Stops and returns the timer that runs out first; of two that run out together, the one declared first. */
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
        checkTimer(name, value, LONGEST);
    }

    /** Throws {@link IllegalArgumentException}, naming the timer, unless its value is from 1 ms to {@code most}. */
    public static void checkTimer(String name, Duration value, Duration most) {
        if (value.compareTo(Duration.ofMillis(1)) < 0) {
            throw new IllegalArgumentException(name + " must be at least 1 ms");
        }
        if (value.compareTo(most) > 0) {
            throw new IllegalArgumentException(name + " must be at most " + most.toSeconds() + " s");
        }
    }

    /** A counter's limit is the number of transmissions in all. */
    public static void checkCounter(String name, int limit) {
        if (limit < 1) {
            throw new IllegalArgumentException(name + " must be at least 1");
        }
    }
}

package org.mcptt.sip.transaction;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.time.Scheduler;

/**
 * One thread's new requests, which are served in the time that speech, timers and calls in progress leave. So the queue of an
 * overloaded server forms here, where it can be measured and sorted, and not in the socket.
 */
final class Backlog {
    /** Between two looks at the sockets. */
    private static final long SLICE = Duration.ofNanos(500_000).toNanos();

    /** Long enough for a burst, a pause of the collector, or the first seconds of a cold server. */
    private static final long LONGEST_WAIT = Duration.ofMillis(1500).toNanos();

    /** A queue that lasts this long is no burst, and its length only adds delay (as in CoDel, RFC 8289). */
    private static final long STANDING = Duration.ofSeconds(4).toNanos();

    private static final long LONGEST_WAIT_IF_STANDING = Duration.ofMillis(50).toNanos();
    private static final long LONGEST_URGENT_WAIT = Duration.ofSeconds(8).toNanos();

    /** While urgent requests wait less, ordinary ones get every other turn: one sender cannot shut them out. */
    private static final long URGENT_PATIENCE = Duration.ofMillis(20).toNanos();

    /** In {@linkplain #places places}. Urgent requests have as much room again. */
    static final int MOST_WAITING = 4096;

    static final int MOST_OF_A_SENDER = 32;
    private static final int BYTES_A_PLACE = 4096;
    private static final int REFUSALS_REMEMBERED = 8192;

    /** What becomes of a request: exactly one of the two. */
    interface Job {
        void serve();

        void shed();

        default int places() {
            return 1;
        }
    }

    private static final class Waiting {
        final ServerTransaction.Key key;
        final Triage triage;
        final long since;
        final Job job;

        /** When it took its place in the lane. */
        long entered;

        @Nullable
        Runnable afterwards;

        Waiting(ServerTransaction.Key key, Triage triage, long since, Job job) {
            this.key = key;
            this.triage = triage;
            this.since = since;
            this.job = job;
        }
    }

    private final Scheduler scheduler;
    private final Deque<Waiting> urgent = new ArrayDeque<>();
    private final Deque<Waiting> ordinary = new ArrayDeque<>();
    private final Map<ServerTransaction.Key, Waiting> byKey = new HashMap<>();

    /** A sender has one place in a lane at a time. Its other requests wait here, and so delay nobody else's. */
    private final Map<Triage, Deque<Waiting>> behind = new HashMap<>();

    /** A copy that crosses the refusal must not become a call that its caller knows nothing of. */
    private final Set<Long> refused = new LinkedHashSet<>();

    private int placesTaken;

    private long queuedSince;
    private boolean working;
    private boolean ordinaryTurn;

    Backlog(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    /** What a message takes in a queue: one place if it is of a usual size. */
    static int places(SipMessage message) {
        return Math.max(1, message.footprint() / BYTES_A_PLACE);
    }

    /** A copy of a request that is waiting is dropped. */
    void add(ServerTransaction.Key key, Triage triage, Job job) {
        if (byKey.containsKey(key)) {
            return;
        }
        Deque<Waiting> own = behind.get(triage);
        if (placesTaken >= (triage.urgent() ? 2 * MOST_WAITING : MOST_WAITING)
                || (own != null && own.size() + 1 == MOST_OF_A_SENDER)
                || refused.contains(key.fingerprint())) {
            shed(key, job);
            return;
        }
        Waiting waiting = new Waiting(key, triage, scheduler.nanoTime(), job);
        if (ordinary.isEmpty()) {
            queuedSince = waiting.since;
        }
        byKey.put(key, waiting);
        placesTaken += job.places();
        if (own != null) {
            own.add(waiting);
        } else {
            if (!triage.sender().isEmpty()) {
                behind.put(triage, new ArrayDeque<>(1));
            }
            enter(waiting, waiting.since);
        }
        if (!working) {
            working = true;
            scheduler.execute(this::work);
        }
    }

    private void enter(Waiting waiting, long now) {
        waiting.entered = now;
        (waiting.triage.urgent() ? urgent : ordinary).add(waiting);
    }

    /** If that request is waiting, holds the action back until it has been dealt with, in place of any other. */
    boolean follow(ServerTransaction.Key key, Runnable action) {
        Waiting waiting = byKey.get(key);
        if (waiting != null) {
            waiting.afterwards = action;
        }
        return waiting != null;
    }

    private void work() {
        try {
            long start = scheduler.nanoTime();
            for (long now = start; now - start < SLICE && !byKey.isEmpty(); now = scheduler.nanoTime()) {
                dealWith(next(now), now);
            }
        } finally {
            working = !byKey.isEmpty();
            if (working) {
                // Unlike a task that is merely handed in, this runs only after the sockets have been read.
                scheduler.schedule(Duration.ZERO, this::work);
            }
        }
    }

    private Waiting next(long now) {
        boolean urgentFirst = !urgent.isEmpty()
                && (ordinary.isEmpty() || !ordinaryTurn || now - urgent.element().entered > URGENT_PATIENCE);
        ordinaryTurn = urgentFirst;
        // Refusing is cheap, and what is overdue must not wait for the end of a crowd of emergencies.
        return urgentFirst && (ordinary.isEmpty() || now - ordinary.element().since <= LONGEST_WAIT)
                ? urgent.remove()
                : ordinary.remove();
    }

    private void dealWith(Waiting waiting, long now) {
        byKey.remove(waiting.key);
        placesTaken -= waiting.job.places();
        Deque<Waiting> own = behind.get(waiting.triage);
        if (own == null || own.isEmpty()) {
            behind.remove(waiting.triage);
        } else {
            enter(own.remove(), now);
        }
        long longest = waiting.triage.urgent()
                ? LONGEST_URGENT_WAIT
                : now - queuedSince > STANDING ? LONGEST_WAIT_IF_STANDING : LONGEST_WAIT;
        if (now - waiting.since > longest) {
            shed(waiting.key, waiting.job);
        } else {
            waiting.job.serve();
        }
        if (waiting.afterwards != null) {
            waiting.afterwards.run();
        }
    }

    private void shed(ServerTransaction.Key key, Job job) {
        if (refused.add(key.fingerprint()) && refused.size() > REFUSALS_REMEMBERED) {
            refused.remove(refused.iterator().next());
        }
        job.shed();
    }
}

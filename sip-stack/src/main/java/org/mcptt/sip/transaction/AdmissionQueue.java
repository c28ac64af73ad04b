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
 * Overload control for one thread. New requests wait here, and are served in the time that speech, timers and established calls
 * leave. So an overloaded server queues here and not in its socket, and can put emergencies first and shed what waits too long.
 */
final class AdmissionQueue {
    /** The longest time that requests are served before the thread reads its sockets again. */
    private static final long TIME_SLICE = Duration.ofNanos(500_000).toNanos();

    /** This is long enough for a burst, a garbage collection pause, or the first seconds after a start. */
    private static final long MAX_WAIT = Duration.ofMillis(1500).toNanos();

    /** A queue that lasts this long is no burst, and its length only adds delay (as in CoDel, RFC 8289). */
    private static final long STANDING_QUEUE_TIME = Duration.ofSeconds(4).toNanos();

    private static final long MAX_WAIT_IF_STANDING = Duration.ofMillis(50).toNanos();
    private static final long MAX_URGENT_WAIT = Duration.ofSeconds(8).toNanos();

    /** While urgent requests wait less than this, ordinary ones get every other turn, so that they are not starved. */
    private static final long URGENT_DELAY_TARGET = Duration.ofMillis(20).toNanos();

    /** The capacity in {@linkplain #slots slots}. Urgent requests may fill the queue to twice this. */
    static final int MAX_SLOTS = 4096;

    static final int MAX_PER_SENDER = 32;
    private static final int BYTES_PER_SLOT = 4096;
    private static final int MAX_SHED_KEYS = 8192;

    /** A queued request. It is either served or shed, exactly once. */
    interface Job {
        void serve();

        void shed();

        default int slots() {
            return 1;
        }
    }

    private static final class Waiting {
        final TransactionKey key;
        final Triage triage;
        final long since;
        final Job job;

        /** When it entered the urgent or the ordinary queue. */
        long entered;

        @Nullable
        Runnable afterwards;

        Waiting(TransactionKey key, Triage triage, long since, Job job) {
            this.key = key;
            this.triage = triage;
            this.since = since;
            this.job = job;
        }
    }

    private final Scheduler scheduler;
    private final Deque<Waiting> urgent = new ArrayDeque<>();
    private final Deque<Waiting> ordinary = new ArrayDeque<>();
    private final Map<TransactionKey, Waiting> byKey = new HashMap<>();

    /** A sender has one request at a time in a queue. Its others wait here, so that they delay no other sender. */
    private final Map<Triage, Deque<Waiting>> bySender = new HashMap<>();

    /** Recently shed requests. A retransmission that crosses the 503 must not become a call that its caller has given up. */
    private final Set<Long> shedKeys = new LinkedHashSet<>();

    private int slotsTaken;

    private long queuedSince;
    private boolean working;
    private boolean ordinaryTurn;

    AdmissionQueue(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    /** The room that a message takes in a queue. One of a usual size takes one slot. */
    static int slots(SipMessage message) {
        return Math.max(1, message.footprint() / BYTES_PER_SLOT);
    }

    /** Queues a request, or sheds it if there is no room. A retransmission of a waiting request is dropped. */
    void add(TransactionKey key, Triage triage, Job job) {
        if (byKey.containsKey(key)) {
            return;
        }
        Deque<Waiting> own = bySender.get(triage);
        if (slotsTaken >= (triage.urgent() ? 2 * MAX_SLOTS : MAX_SLOTS)
                || (own != null && own.size() + 1 == MAX_PER_SENDER)
                || shedKeys.contains(key.fingerprint())) {
            shed(key, job);
            return;
        }
        Waiting waiting = new Waiting(key, triage, scheduler.nanoTime(), job);
        if (ordinary.isEmpty()) {
            queuedSince = waiting.since;
        }
        byKey.put(key, waiting);
        slotsTaken += job.slots();
        if (own != null) {
            own.add(waiting);
        } else {
            if (!triage.sender().isEmpty()) {
                bySender.put(triage, new ArrayDeque<>(1));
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

    /** If that request is waiting, returns true and runs the action once it is served or shed. It replaces any earlier action. */
    boolean runAfter(TransactionKey key, Runnable action) {
        Waiting waiting = byKey.get(key);
        if (waiting != null) {
            waiting.afterwards = action;
        }
        return waiting != null;
    }

    private void work() {
        try {
            long start = scheduler.nanoTime();
            for (long now = start; now - start < TIME_SLICE && !byKey.isEmpty(); now = scheduler.nanoTime()) {
                serveOrShed(next(now), now);
            }
        } finally {
            working = !byKey.isEmpty();
            if (working) {
                // Unlike execute, schedule runs the task only after the sockets have been read.
                scheduler.schedule(Duration.ZERO, this::work);
            }
        }
    }

    private Waiting next(long now) {
        boolean urgentFirst = !urgent.isEmpty()
                && (ordinary.isEmpty() || !ordinaryTurn || now - urgent.element().entered > URGENT_DELAY_TARGET);
        ordinaryTurn = urgentFirst;
        // Shedding is cheap, so an overdue ordinary request gets its 503 without waiting for all the emergencies.
        return urgentFirst && (ordinary.isEmpty() || now - ordinary.element().since <= MAX_WAIT)
                ? urgent.remove()
                : ordinary.remove();
    }

    private void serveOrShed(Waiting waiting, long now) {
        byKey.remove(waiting.key);
        slotsTaken -= waiting.job.slots();
        Deque<Waiting> own = bySender.get(waiting.triage);
        if (own == null || own.isEmpty()) {
            bySender.remove(waiting.triage);
        } else {
            enter(own.remove(), now);
        }
        long maxWait = waiting.triage.urgent()
                ? MAX_URGENT_WAIT
                : now - queuedSince > STANDING_QUEUE_TIME ? MAX_WAIT_IF_STANDING : MAX_WAIT;
        if (now - waiting.since > maxWait) {
            shed(waiting.key, waiting.job);
        } else {
            waiting.job.serve();
        }
        if (waiting.afterwards != null) {
            waiting.afterwards.run();
        }
    }

    private void shed(TransactionKey key, Job job) {
        if (shedKeys.add(key.fingerprint()) && shedKeys.size() > MAX_SHED_KEYS) {
            shedKeys.remove(shedKeys.iterator().next());
        }
        job.shed();
    }
}

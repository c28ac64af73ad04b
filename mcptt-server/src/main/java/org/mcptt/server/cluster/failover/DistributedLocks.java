package org.mcptt.server.cluster.failover;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.SortedSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Scheduler;

/** Provides cluster-wide locks by key, so that only one change to a key runs at a time. Thread-safe. */
final class DistributedLocks {

    /** A change that has waited this long is refused, which also bounds the queue. */
    private static final Duration LOCK_TIMEOUT = Duration.ofSeconds(10);

    /** A lock is a lease: one that is older than this counts as abandoned, since no change takes so long. */
    private static final Duration MAX_LOCK_AGE = Duration.ofSeconds(20);

    private static final Duration RETRY_DELAY = Duration.ofMillis(5);
    private static final int MAX_CONCURRENT = 256;

    private final Grid grid;
    private final Grid.SharedMap locks;
    private final Scheduler thread;

    // These are confined to the cluster thread. Local requests for the same key queue here, so that only the first
    // polls the grid.
    private final Map<String, Deque<LockRequest<?>>> byKey = new HashMap<>();
    private final Deque<LockRequest<?>> queue = new ArrayDeque<>();
    private int running;
    private long lastStamp;

    DistributedLocks(Grid grid, Scheduler thread) {
        this.grid = grid;
        this.locks = grid.map(Grid.Kind.LOCKS);
        this.thread = thread;
    }

    /** Runs the change while holding the locks of all keys. They are acquired in sorted order to avoid deadlock. */
    <T> CompletableFuture<T> withLocks(SortedSet<String> keys, Supplier<CompletableFuture<T>> change) {
        LockRequest<T> request = new LockRequest<>(keys, change);
        thread.execute(() -> {
            queue.add(request);
            admit();
        });
        return request.result;
    }

    private void admit() {
        while (running < MAX_CONCURRENT && !queue.isEmpty()) {
            running++;
            queue.remove().acquireNext();
        }
    }

    private static Refusal timedOut() {
        return new Refusal(
                "the cluster could not agree on the change in time",
                agent -> SipResponse.of(503).with("Retry-After", "5"));
    }

    /** One change, which acquires its locks one by one, runs, and releases them. */
    private final class LockRequest<T> {

        final CompletableFuture<T> result = new CompletableFuture<>();
        private final Iterator<String> remainingKeys;
        private final Supplier<CompletableFuture<T>> change;
        private final Instant deadline = thread.now().plus(LOCK_TIMEOUT);
        private final Map<String, GridEntry> acquired = new HashMap<>();
        private String key = "";

        LockRequest(SortedSet<String> keys, Supplier<CompletableFuture<T>> change) {
            this.remainingKeys = keys.iterator();
            this.change = change;
        }

        void acquireNext() {
            if (!remainingKeys.hasNext()) {
                finish(CompletableFuture.completedFuture(change).thenCompose(Supplier::get));
                return;
            }
            key = remainingKeys.next();
            Deque<LockRequest<?>> waiters = byKey.computeIfAbsent(key, first -> new ArrayDeque<>(1));
            waiters.add(this);
            if (waiters.size() == 1) {
                lock();
            }
        }

        void lock() {
            lastStamp = Math.max(lastStamp + 1, Timestamps.of(thread.now()));
            GridEntry mine = acquired.computeIfAbsent(key, first -> new GridEntry(grid.self(), lastStamp));
            if (thread.now().isAfter(deadline)) {
                finish(CompletableFuture.failedFuture(timedOut()));
                return;
            }
            var unused = locks.write(key, new GridWrite(GridWrite.Rule.LOCK, mine))
                    .whenCompleteAsync(
                            (current, failure) -> {
                                if (failure == null
                                        && current.filter(mine::isSameClaim).isPresent()) {
                                    acquireNext();
                                    return;
                                }
                                if (failure == null) {
                                    current.filter(this::isAbandoned).ifPresent(old -> unlock(key, old));
                                }
                                thread.schedule(RETRY_DELAY, this::lock);
                            },
                            thread);
        }

        private boolean isAbandoned(GridEntry lock) {
            return lock.holder().equals(grid.self())
                    || !grid.members().contains(lock.holder())
                    || lock.stamp() < Timestamps.of(thread.now().minus(MAX_LOCK_AGE));
        }

        private void unlock(String locked, GridEntry lock) {
            var unused = locks.write(locked, new GridWrite(GridWrite.Rule.REMOVE, lock));
        }

        private void finish(CompletableFuture<T> outcome) {
            var unused = outcome.whenComplete((value, failure) -> {
                thread.execute(this::release);
                var unusedToo = failure == null ? result.complete(value) : result.completeExceptionally(failure);
            });
        }

        private void release() {
            acquired.forEach((locked, lock) -> {
                unlock(locked, lock);
                Deque<LockRequest<?>> waiters = requireNonNull(byKey.get(locked));
                waiters.remove();
                if (waiters.isEmpty()) {
                    byKey.remove(locked);
                } else {
                    waiters.element().lock();
                }
            });
            running--;
            admit();
        }
    }
}

package org.mcptt.server.cluster;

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
import org.mcptt.server.refusal.Refusal;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Scheduler;

/** Lets one change at a time, on all members, have a key. For all threads. */
final class Turns {

    /** A change that has waited this long is refused, which also bounds the queue. */
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    /** Longer than any change takes. A lock that is older has been left behind. */
    private static final Duration LONGEST_TURN = Duration.ofSeconds(20);

    private static final Duration AGAIN = Duration.ofMillis(5);
    private static final int MOST_AT_ONCE = 256;

    private final Grid grid;
    private final Grid.SharedMap locks;
    private final Scheduler thread;

    // For the thread alone. Changes that wait for one key wait here, and not in the grid.
    private final Map<String, Deque<Turn<?>>> byKey = new HashMap<>();
    private final Deque<Turn<?>> queue = new ArrayDeque<>();
    private int running;
    private long latest;

    Turns(Grid grid, Scheduler thread) {
        this.grid = grid;
        this.locks = grid.map(Grid.Kind.MARKS);
        this.thread = thread;
    }

    /** Keys are taken in their order, so that no two changes wait for each other. */
    <T> CompletableFuture<T> take(SortedSet<String> keys, Supplier<CompletableFuture<T>> change) {
        Turn<T> turn = new Turn<>(keys, change);
        thread.execute(() -> {
            queue.add(turn);
            admit();
        });
        return turn.result;
    }

    private void admit() {
        while (running < MOST_AT_ONCE && !queue.isEmpty()) {
            running++;
            queue.remove().next();
        }
    }

    private static Refusal tooSlow() {
        return new Refusal(
                "the cluster could not agree on the change in time",
                agent -> SipResponse.of(503).with("Retry-After", "5"));
    }

    private final class Turn<T> {

        final CompletableFuture<T> result = new CompletableFuture<>();
        private final Iterator<String> wanted;
        private final Supplier<CompletableFuture<T>> change;
        private final Instant deadline = thread.now().plus(PATIENCE);
        private final Map<String, Entry> taken = new HashMap<>();
        private String key = "";

        Turn(SortedSet<String> keys, Supplier<CompletableFuture<T>> change) {
            this.wanted = keys.iterator();
            this.change = change;
        }

        void next() {
            if (!wanted.hasNext()) {
                finish(CompletableFuture.completedFuture(change).thenCompose(Supplier::get));
                return;
            }
            key = wanted.next();
            Deque<Turn<?>> line = byKey.computeIfAbsent(key, first -> new ArrayDeque<>(1));
            line.add(this);
            if (line.size() == 1) {
                lock();
            }
        }

        void lock() {
            latest = Math.max(latest + 1, Stamps.of(thread.now()));
            Entry mine = taken.computeIfAbsent(key, first -> new Entry(grid.self(), latest));
            if (thread.now().isAfter(deadline)) {
                finish(CompletableFuture.failedFuture(tooSlow()));
                return;
            }
            var unused = locks.write(key, new Write(Write.Rule.LOCK, mine))
                    .whenCompleteAsync(
                            (there, failure) -> {
                                if (failure == null
                                        && there.filter(mine::isSameClaim).isPresent()) {
                                    next();
                                    return;
                                }
                                if (failure == null) {
                                    there.filter(this::isLeftBehind).ifPresent(old -> unlock(key, old));
                                }
                                thread.schedule(AGAIN, this::lock);
                            },
                            thread);
        }

        private boolean isLeftBehind(Entry lock) {
            return lock.holder().equals(grid.self())
                    || !grid.members().contains(lock.holder())
                    || lock.stamp() < Stamps.of(thread.now().minus(LONGEST_TURN));
        }

        private void unlock(String locked, Entry lock) {
            var unused = locks.write(locked, new Write(Write.Rule.REMOVE, lock));
        }

        private void finish(CompletableFuture<T> outcome) {
            var unused = outcome.whenComplete((value, failure) -> {
                thread.execute(this::release);
                var unusedToo = failure == null ? result.complete(value) : result.completeExceptionally(failure);
            });
        }

        private void release() {
            taken.forEach((locked, lock) -> {
                unlock(locked, lock);
                Deque<Turn<?>> line = requireNonNull(byKey.get(locked));
                line.remove();
                if (line.isEmpty()) {
                    byKey.remove(locked);
                } else {
                    line.element().lock();
                }
            });
            running--;
            admit();
        }
    }
}

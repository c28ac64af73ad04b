package org.mcptt.sip.transaction;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.time.Scheduler;

/**
 * Yields the servers for one request, each once. Those that are down come last, so they are still tried if no other is
 * left. A name is looked up only when the servers before it have failed.
 */
final class Targets {
    /** Finds the servers of one route. */
    interface Source extends Supplier<CompletableFuture<List<Target>>> {}

    private final Scheduler scheduler;
    private final HopHealth health;
    private final Deque<Source> sources;
    private final Deque<Target> found = new ArrayDeque<>();
    private final Deque<Target> down = new ArrayDeque<>();
    private final Set<Target.Key> seen = new HashSet<>();

    Targets(Scheduler scheduler, HopHealth health, List<Source> sources) {
        this.scheduler = scheduler;
        this.health = health;
        this.sources = new ArrayDeque<>(sources);
    }

    boolean mayHaveMore() {
        return !found.isEmpty() || !sources.isEmpty() || !down.isEmpty();
    }

    /** Passes on the next server, or null if none is left. It does so at once unless it must wait for DNS. */
    void next(Consumer<@Nullable Target> then) {
        for (Target target = found.poll(); target != null; target = found.poll()) {
            if (!health.isDown(target, scheduler.nanoTime())) {
                then.accept(target);
                return;
            }
            down.add(target);
        }
        Source source = sources.poll();
        if (source == null) {
            then.accept(down.poll());
            return;
        }
        var unused = source.get()
                .whenComplete((targets, bug) -> scheduler.dispatch(() -> {
                    if (bug == null) {
                        targets.stream().filter(one -> seen.add(one.key())).forEach(found::add);
                    } else {
                        scheduler.execute(() -> {
                            throw new IllegalStateException("locating a server failed", bug);
                        });
                    }
                    next(then);
                }));
    }

    /** Returns a server that {@link #next} yielded but that was not tried. */
    void putBack(Target target) {
        found.addFirst(target);
    }
}

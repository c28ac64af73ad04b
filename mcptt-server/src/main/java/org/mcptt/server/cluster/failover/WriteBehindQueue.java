package org.mcptt.server.cluster.failover;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes that nobody waits for, sent in batches. Only the latest of a key is sent, and what fails is sent again. */
final class WriteBehindQueue {

    private static final Logger LOG = LoggerFactory.getLogger(WriteBehindQueue.class);
    private static final int MAX_BATCH = 2000;

    private final Grid.SharedMap map;
    private final Scheduler thread;
    private final Duration pause;
    private final BooleanSupplier mayBeEvicted;
    private final Alarm next;

    // Guarded by this.
    private final Map<String, GridWrite> waiting = new LinkedHashMap<>();
    private final List<CompletableFuture<Void>> flushing = new ArrayList<>();
    private boolean busy;

    /** After each batch it lets the next gather for {@code pause}. It sends none while {@code adrift}. */
    WriteBehindQueue(Grid.SharedMap map, Scheduler thread, Duration pause, BooleanSupplier mayBeEvicted) {
        this.map = map;
        this.thread = thread;
        this.pause = pause;
        this.mayBeEvicted = mayBeEvicted;
        this.next = new Alarm(thread);
    }

    /** From any thread. */
    synchronized void put(String key, GridWrite write) {
        waiting.put(key, write);
        if (!busy) {
            busy = true;
            thread.execute(this::send);
        }
    }

    /** Likewise, unless a write to that key is waiting. */
    synchronized void offer(String key, GridWrite write) {
        put(key, waiting.getOrDefault(key, write));
    }

    /** From any thread: sends without a pause, and completes once all that was put before is in the grid. */
    synchronized CompletableFuture<Void> flush() {
        if (!busy) {
            return CompletableFuture.completedFuture(null);
        }
        CompletableFuture<Void> flushed = new CompletableFuture<>();
        flushing.add(flushed);
        thread.execute(() -> {
            if (next.isSet()) {
                next.cancel();
                send();
            }
        });
        return flushed;
    }

    private synchronized Map<String, GridWrite> nextBatch() {
        Map<String, GridWrite> batch = new HashMap<>();
        for (Iterator<Map.Entry<String, GridWrite>> all = waiting.entrySet().iterator();
                all.hasNext() && batch.size() < MAX_BATCH;
                all.remove()) {
            Map.Entry<String, GridWrite> next = all.next();
            batch.put(next.getKey(), next.getValue());
        }
        busy = !batch.isEmpty();
        return batch;
    }

    private void send() {
        // A batch that nobody answers keeps its keys locked until it times out, even once the others are back.
        if (mayBeEvicted.getAsBoolean()) {
            next.set(pause, this::send);
            return;
        }
        Map<String, GridWrite> batch;
        List<CompletableFuture<Void>> covered;
        synchronized (this) {
            batch = nextBatch();
            covered = waiting.isEmpty() ? List.copyOf(flushing) : List.of();
            flushing.subList(0, covered.size()).clear();
        }
        if (batch.isEmpty()) {
            covered.forEach(flushed -> flushed.complete(null));
            return;
        }
        var unused = map.writeAll(batch)
                .whenCompleteAsync(
                        (written, failure) -> {
                            next.set(after(batch, covered, failure), this::send);
                            if (failure == null) {
                                covered.forEach(flushed -> flushed.complete(null));
                            }
                        },
                        thread);
    }

    /** Gives the pause before the next batch. */
    private synchronized Duration after(
            Map<String, GridWrite> batch, List<CompletableFuture<Void>> covered, @Nullable Throwable failure) {
        if (failure == null) {
            return batch.size() == MAX_BATCH || !flushing.isEmpty() ? Duration.ZERO : pause;
        }
        LOG.debug("{} writes will be tried again", batch.size(), failure);
        batch.forEach(waiting::putIfAbsent);
        flushing.addAll(covered);
        return pause;
    }
}

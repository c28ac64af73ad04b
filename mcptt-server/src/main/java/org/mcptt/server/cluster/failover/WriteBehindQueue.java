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

/**
 * Sends writes to the grid asynchronously and in batches. Only the latest write of each key is sent, and a batch that
 * fails is retried. Thread-safe.
 */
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

    /** Creates a queue that waits for {@code pause} between batches, and sends nothing while {@code mayBeEvicted}. */
    WriteBehindQueue(Grid.SharedMap map, Scheduler thread, Duration pause, BooleanSupplier mayBeEvicted) {
        this.map = map;
        this.thread = thread;
        this.pause = pause;
        this.mayBeEvicted = mayBeEvicted;
        this.next = new Alarm(thread);
    }

    /** Queues a write, in place of any queued write to the same key. */
    synchronized void put(String key, GridWrite write) {
        waiting.put(key, write);
        if (!busy) {
            busy = true;
            thread.execute(this::send);
        }
    }

    /** Queues a write, unless one to the same key is already queued. */
    synchronized void offer(String key, GridWrite write) {
        put(key, waiting.getOrDefault(key, write));
    }

    /** Sends without the usual pause, and completes once all earlier writes are in the grid. */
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
        // Members that have evicted this one would not answer, and the batch would keep its keys locked until it timed
        // out, even after a merge.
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
                            next.set(finishBatch(batch, covered, failure), this::send);
                            if (failure == null) {
                                covered.forEach(flushed -> flushed.complete(null));
                            }
                        },
                        thread);
    }

    /** Queues a failed batch again, and returns the delay before the next batch. */
    private synchronized Duration finishBatch(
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

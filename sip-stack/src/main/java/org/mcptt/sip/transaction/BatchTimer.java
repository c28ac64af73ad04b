package org.mcptt.sip.transaction;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.mcptt.sip.time.Scheduler;

/**
 * Runs tasks after a fixed delay, or slightly later. Tens of thousands of completed transactions wait equally long, so
 * those that are added close together share one timer, and the thread wakes once for them all.
 */
final class BatchTimer {
    /** Tasks that are added within this time of each other run together. */
    private static final Duration RESOLUTION = Duration.ofMillis(100);

    private final Scheduler scheduler;
    private final Duration delay;
    private List<Runnable> openBatch = List.of();
    private long openedAtNs;

    BatchTimer(Scheduler scheduler, Duration delay) {
        this.delay = delay;
        this.scheduler = scheduler;
    }

    void add(Runnable task) {
        long nowNs = scheduler.nanoTime();
        if (openBatch.isEmpty() || nowNs - openedAtNs >= RESOLUTION.toNanos()) {
            List<Runnable> batch = new ArrayList<>();
            scheduler.schedule(delay.plus(RESOLUTION), () -> {
                batch.forEach(Runnable::run);
                batch.clear();
            });
            openBatch = batch;
            openedAtNs = nowNs;
        }
        openBatch.add(task);
    }
}

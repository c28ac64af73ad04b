package org.mcptt.sip.transaction;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.mcptt.sip.time.Scheduler;

/**
 * Transactions that are over, and wait out 64 times T1 for late copies. There are tens of thousands and all wait equally long, so
 * a queue with one timer does the work of a timer for each.
 */
final class Lingering {
    /** Those that end within this of each other go together. */
    private static final Duration GRAIN = Duration.ofMillis(100);

    private final Scheduler scheduler;
    private List<Runnable> latest = List.of();
    private long latestSince;

    Lingering(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    void add(Runnable forget) {
        long now = scheduler.nanoTime();
        if (latest.isEmpty() || now - latestSince >= GRAIN.toNanos()) {
            List<Runnable> batch = new ArrayList<>();
            scheduler.schedule(SipTimers.PATIENCE.plus(GRAIN), () -> {
                batch.forEach(Runnable::run);
                batch.clear();
            });
            latest = batch;
            latestSince = now;
        }
        latest.add(forget);
    }
}

package org.mcptt.server;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.mcptt.sip.testing.FakeClock;
import org.mcptt.sip.time.Scheduler;

/** A cluster member's thread on the fake clock. A test can pause and resume it, or pause it for good as a crash. */
final class FakeProcess implements Scheduler {

    private final FakeClock clock;
    private final List<Runnable> overdue = new ArrayList<>();
    private boolean paused;

    FakeProcess(FakeClock clock) {
        this.clock = clock;
    }

    void pause() {
        paused = true;
    }

    boolean isPaused() {
        return paused;
    }

    void resume() {
        paused = false;
        overdue.forEach(clock::execute);
        overdue.clear();
    }

    @Override
    public Instant now() {
        return clock.now();
    }

    @Override
    public long nanoTime() {
        return clock.nanoTime();
    }

    @Override
    public Timer schedule(Duration delay, Runnable task) {
        AtomicBoolean cancelled = new AtomicBoolean();
        Timer timer = clock.schedule(
                delay,
                () -> dispatch(() -> {
                    if (!cancelled.get()) {
                        task.run();
                    }
                }));
        return () -> {
            cancelled.set(true);
            timer.cancel();
        };
    }

    @Override
    public void execute(Runnable task) {
        clock.execute(() -> dispatch(task));
    }

    @Override
    public void dispatch(Runnable task) {
        if (paused) {
            overdue.add(task);
        } else {
            task.run();
        }
    }
}

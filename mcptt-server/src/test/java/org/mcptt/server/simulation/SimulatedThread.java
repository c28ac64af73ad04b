package org.mcptt.server.simulation;

import io.netty.util.concurrent.DefaultPromise;
import io.netty.util.concurrent.ScheduledFuture;
import io.netty.util.concurrent.Ticker;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Delayed;
import java.util.concurrent.TimeUnit;
import org.mcptt.sip.time.Scheduler;

/**
 * A server thread, simulated on the fake clock. Its tasks run in order but after random delays, so that the tasks of
 * different threads interleave in different ways.
 */
final class SimulatedThread extends StubEventLoop implements Scheduler, Ticker {
    private final SimulationContext context;
    private final boolean lags;
    private long lastDue;
    private int timers;

    SimulatedThread(SimulationContext context, boolean lags) {
        this.context = context;
        this.lags = lags;
    }

    int timers() {
        return timers;
    }

    @Override
    public Instant now() {
        return context.clock.now();
    }

    @Override
    public long nanoTime() {
        return context.clock.nanoTime();
    }

    @Override
    public long initialNanoTime() {
        return 0;
    }

    @Override
    public void sleep(long delay, TimeUnit unit) {
        throw new UnsupportedOperationException();
    }

    @Override
    public Ticker ticker() {
        return this;
    }

    @Override
    public boolean inEventLoop(Thread thread) {
        return equals(context.currentThread);
    }

    @Override
    public void execute(Runnable task) {
        lastDue =
                Math.max(lastDue, context.now() + (lags ? context.random.below(SimulationContext.MAX_LAG_MS + 1) : 0));
        context.after(lastDue - context.now(), () -> run(task));
    }

    @Override
    public void dispatch(Runnable task) {
        if (inEventLoop()) {
            run(task);
        } else {
            execute(task);
        }
    }

    @Override
    public Timer schedule(Duration delay, Runnable task) {
        ScheduledTask scheduled = new ScheduledTask(delay, task);
        return () -> scheduled.cancel(false);
    }

    @Override
    public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
        return new ScheduledTask(Duration.ofNanos(unit.toNanos(delay)), task);
    }

    /** Runs the task immediately, with this as the current thread. */
    void run(Runnable task) {
        SimulatedThread before = context.currentThread;
        context.currentThread = this;
        try {
            task.run();
        } catch (RuntimeException e) {
            context.reportException(e);
        } finally {
            context.currentThread = before;
        }
    }

    private final class ScheduledTask extends DefaultPromise<Void> implements ScheduledFuture<Void> {
        private final long due;
        private final Timer timer;
        private boolean finished;

        ScheduledTask(Duration delay, Runnable task) {
            timers++;
            due = nanoTime() + delay.toNanos();
            timer = context.clock.schedule(delay, () -> {
                cancel(false);
                run(task);
            });
        }

        @Override
        public boolean cancel(boolean interrupt) {
            if (finished) {
                return false;
            }
            finished = true;
            timers--;
            timer.cancel();
            return true;
        }

        @Override
        public long getDelay(TimeUnit unit) {
            return unit.convert(due - nanoTime(), TimeUnit.NANOSECONDS);
        }

        @Override
        public int compareTo(Delayed other) {
            return Long.compare(getDelay(TimeUnit.NANOSECONDS), other.getDelay(TimeUnit.NANOSECONDS));
        }
    }
}

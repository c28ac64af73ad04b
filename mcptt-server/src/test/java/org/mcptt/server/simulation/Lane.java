package org.mcptt.server.simulation;

import io.netty.util.concurrent.DefaultPromise;
import io.netty.util.concurrent.ScheduledFuture;
import io.netty.util.concurrent.Ticker;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Delayed;
import java.util.concurrent.TimeUnit;
import org.mcptt.sip.time.Scheduler;

/** One of the server's threads, on the fake clock. Its tasks keep their order but may wait, so threads overtake each other. */
final class Lane extends BareLoop implements Scheduler, Ticker {
    private final World world;
    private final boolean lags;
    private long lastDue;
    private int timers;

    Lane(World world, boolean lags) {
        this.world = world;
        this.lags = lags;
    }

    int timers() {
        return timers;
    }

    @Override
    public Instant now() {
        return world.clock.now();
    }

    @Override
    public long nanoTime() {
        return world.clock.nanoTime();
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
        return equals(world.running);
    }

    @Override
    public void execute(Runnable task) {
        lastDue = Math.max(lastDue, world.now() + (lags ? world.dice.below(World.MAX_LAG + 1) : 0));
        world.after(lastDue - world.now(), () -> run(task));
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
        Pending pending = new Pending(delay, task);
        return () -> pending.cancel(false);
    }

    @Override
    public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
        return new Pending(Duration.ofNanos(unit.toNanos(delay)), task);
    }

    /** At once, as this thread. */
    void run(Runnable task) {
        Lane before = world.running;
        world.running = this;
        try {
            task.run();
        } catch (RuntimeException e) {
            world.threw(e);
        } finally {
            world.running = before;
        }
    }

    private final class Pending extends DefaultPromise<Void> implements ScheduledFuture<Void> {
        private final long due;
        private final Timer timer;
        private boolean over;

        Pending(Duration delay, Runnable task) {
            timers++;
            due = nanoTime() + delay.toNanos();
            timer = world.clock.schedule(delay, () -> {
                cancel(false);
                run(task);
            });
        }

        @Override
        public boolean cancel(boolean interrupt) {
            if (over) {
                return false;
            }
            over = true;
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

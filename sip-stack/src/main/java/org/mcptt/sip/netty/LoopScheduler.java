package org.mcptt.sip.netty;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.mcptt.sip.time.Scheduler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Adapts a Netty event loop to {@link Scheduler}. A task's failure is logged, and a task for a stopped loop is dropped.
 */
record LoopScheduler(EventLoop loop) implements Scheduler {
    private static final Logger LOG = LoggerFactory.getLogger(LoopScheduler.class);

    @Override
    public Instant now() {
        return Instant.now();
    }

    /** Reads the loop's ticker, which a media relay on this loop reads too. */
    @Override
    public long nanoTime() {
        return loop.ticker().nanoTime();
    }

    @Override
    public Timer schedule(Duration delay, Runnable task) {
        var future = loop.schedule(() -> run(task), delay.toMillis(), TimeUnit.MILLISECONDS);
        return () -> future.cancel(false);
    }

    @Override
    public void execute(Runnable task) {
        try {
            loop.execute(() -> run(task));
        } catch (RejectedExecutionException stopped) {
            LOG.debug("a task came after the end");
        }
    }

    @Override
    public void dispatch(Runnable task) {
        if (loop.inEventLoop()) {
            run(task);
        } else {
            execute(task);
        }
    }

    private static void run(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException e) {
            LOG.error("internal error", e);
        }
    }
}

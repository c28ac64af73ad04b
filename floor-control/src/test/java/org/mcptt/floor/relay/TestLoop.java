package org.mcptt.floor.relay;

import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.Ticker;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** An event loop on which a test can run steps, and which can say whether it has timers. */
final class TestLoop extends SingleThreadIoEventLoop {
    private volatile long aheadNs;

    TestLoop(Transport transport) {
        super(null, new DefaultThreadFactory("test-loop"), transport.handlers());
    }

    <T> T get(Callable<T> step) {
        return submit(step).syncUninterruptibly().getNow();
    }

    void perform(Runnable step) {
        submit(step).syncUninterruptibly();
    }

    /** Puts the clock that the relay reads this far ahead of the real one. */
    void setClockAhead(long nanos) {
        aheadNs = nanos;
    }

    @Override
    public Ticker ticker() {
        return new Ticker() {
            @Override
            public long initialNanoTime() {
                return Ticker.systemTicker().initialNanoTime();
            }

            @Override
            public long nanoTime() {
                return Ticker.systemTicker().nanoTime() + aheadNs;
            }

            @Override
            public void sleep(long delay, TimeUnit unit) throws InterruptedException {
                Ticker.systemTicker().sleep(delay, unit);
            }
        };
    }

    boolean hasTimers() {
        return get(() -> nextScheduledTaskDeadlineNanos() != -1);
    }

    void stop() {
        shutdownGracefully(0, 5, TimeUnit.SECONDS).syncUninterruptibly();
    }
}

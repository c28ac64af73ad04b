package org.mcptt.floor.relay;

import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** An event loop on which a test can run steps, and which can say whether it has timers. */
final class TestLoop extends SingleThreadIoEventLoop {
    TestLoop(Transport transport) {
        super(null, new DefaultThreadFactory("test-loop"), transport.handlers());
    }

    <T> T get(Callable<T> step) {
        return submit(step).syncUninterruptibly().getNow();
    }

    void perform(Runnable step) {
        submit(step).syncUninterruptibly();
    }

    boolean hasTimers() {
        return get(() -> nextScheduledTaskDeadlineNanos() != -1);
    }

    void stop() {
        shutdownGracefully(0, 5, TimeUnit.SECONDS).syncUninterruptibly();
    }
}

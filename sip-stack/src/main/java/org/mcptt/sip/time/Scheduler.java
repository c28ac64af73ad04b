package org.mcptt.sip.time;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executor;

/**
 * Runs tasks and timers on one thread, and supplies its clock. Only {@link #execute} and {@link #dispatch} may be
 * called from another thread.
 */
public interface Scheduler extends Executor {
    /** A handle for cancelling a scheduled task. */
    interface Timer {
        void cancel();
    }

    Instant now();

    /** Returns the time of a monotonic clock. */
    long nanoTime();

    Timer schedule(Duration delay, Runnable task);

    /** Runs the task at once if called on the scheduler's thread, and otherwise queues it for that thread. */
    void dispatch(Runnable task);
}

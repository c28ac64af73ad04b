package org.mcptt.sip.time;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executor;

/** One thread and its clock. Only {@link #execute} may be called from another thread. */
public interface Scheduler extends Executor {
    /** A task that has not run yet. */
    interface Timer {
        void cancel();
    }

    Instant now();

    /** Monotonic. */
    long nanoTime();

    Timer schedule(Duration delay, Runnable task);

    /** Runs the task at once if this is the calling thread, and otherwise hands it over. */
    void dispatch(Runnable task);
}

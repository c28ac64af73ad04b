package org.mcptt.client.process;

/** Runs a task once: when closed, or on Ctrl-C or SIGTERM if that comes first. */
public final class AtExit implements AutoCloseable {
    private final Thread hook = new Thread(this::runOnce, "at-exit");
    private final Runnable task;
    private volatile boolean started;

    public AtExit(Runnable task) {
        this.task = task;
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** Whether the task has begun. What fails from then on is its doing, and not worth a message. */
    public boolean hasStarted() {
        return started;
    }

    private synchronized void runOnce() {
        if (!started) {
            started = true;
            task.run();
        }
    }

    @Override
    public void close() {
        runOnce();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException exiting) {
            // The hook is running, and finds nothing left to do.
        }
    }
}

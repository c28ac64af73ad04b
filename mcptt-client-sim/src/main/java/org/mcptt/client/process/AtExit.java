package org.mcptt.client.process;

/**
 * Runs a clean-up task once: when this object is closed, or on Ctrl-C or SIGTERM if that comes first.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class AtExit implements AutoCloseable {
    private final Thread hook = new Thread(this::runOnce, "at-exit");
    private final Runnable task;
    private volatile boolean started;

    public AtExit(Runnable task) {
        this.task = task;
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /**
     * Returns whether the clean-up has begun. Failures after that are caused by the shutdown, and need not be reported.
     */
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
            // The JVM is already shutting down, and the hook has nothing left to do.
        }
    }
}

package org.mcptt.client.socket;

import org.mcptt.sip.netty.EventLoops;
import org.mcptt.sip.time.Scheduler;

/** Runs the event loop thread that owns a client's sockets, timers and calls. Many clients may share one loop. */
public final class ClientLoop implements AutoCloseable {
    final EventLoops loops = new EventLoops("mcptt-client", 1);

    public Scheduler scheduler() {
        return loops.schedulers().get(0);
    }

    public boolean isCurrentThread() {
        return EventLoops.loopOf(scheduler()).inEventLoop();
    }

    /** Stops the thread and closes every socket on it. */
    @Override
    public void close() {
        loops.close();
    }
}

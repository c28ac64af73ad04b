package org.mcptt.client.socket;

import org.mcptt.sip.netty.EventLoops;
import org.mcptt.sip.time.Scheduler;

/** The thread that owns a client's sockets, timers and calls. Many clients may share one. */
public final class ClientLoop implements AutoCloseable {
    final EventLoops loops = new EventLoops("mcptt-client", 1);

    public Scheduler scheduler() {
        return loops.schedulers().get(0);
    }

    public boolean isCurrentThread() {
        return EventLoops.loopOf(scheduler()).inEventLoop();
    }

    /** Closes every socket on it too. */
    @Override
    public void close() {
        loops.close();
    }
}

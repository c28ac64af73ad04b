package org.mcptt.server.cluster;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.mcptt.sip.time.Scheduler;

/** Replicates this member's sessions, and delivers the sessions that it takes over from other members. */
public interface Replication {

    /** Controls the replication of one session. It must be used on that session's thread. */
    interface Handle {

        Handle NONE = new Handle() {};

        /** Reports that the session's state has changed, so that its replica is updated. */
        default void changed() {}

        /** Returns whether another member may have taken the session over while this one was paused or partitioned. */
        default boolean isOwnershipUncertain() {
            return false;
        }

        /**
         * Runs the task once this member is known to own the session, which is usually at once. If the session turns
         * out to be lost, it is relinquished and the task never runs.
         */
        default void whenOwned(Runnable task) {
            task.run();
        }

        /** Reports that the session has ended, so that its replica is removed. */
        default void ended() {}
    }

    /**
     * Starts to replicate a session. It must be called on the session's thread, {@code owner}. The key must be the same
     * on whichever member owns the session.
     */
    Handle replicate(String key, Scheduler owner, Recoverable recoverable);

    /**
     * Registers the function that resumes a session from this type of state after a takeover. It is called on any
     * thread. Its future must complete once the session is {@linkplain #replicate replicated} again, or has ended.
     */
    <S extends Record> void onTakeover(Class<S> kind, Function<S, CompletableFuture<?>> resumer);
}

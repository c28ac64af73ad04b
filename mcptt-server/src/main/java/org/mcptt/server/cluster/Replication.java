package org.mcptt.server.cluster;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.mcptt.sip.time.Scheduler;

/** Keeps a copy of each charge on other members, and brings those of a member that has gone. */
public interface Replication {

    /** One charge's place in custody, for its owner's thread. */
    interface Handle {

        Handle NONE = new Handle() {};

        default void changed() {}

        /** Whether another member may have taken it, because this one was paused or cut off. */
        default boolean isOwnershipUncertain() {
            return false;
        }

        /** Runs the task once the charge is known to be ours, which is usually at once. If it is not, it is let go. */
        default void whenOwned(Runnable task) {
            task.run();
        }

        default void ended() {}
    }

    /** On the owner's thread. The key is the same on whichever member has the charge. */
    Handle replicate(String key, Scheduler owner, Recoverable recoverable);

    /** The resumer is called on any thread. It completes once the charge is {@linkplain #replicate held} again, or has ended. */
    <S extends Record> void onTakeover(Class<S> kind, Function<S, CompletableFuture<?>> resumer);
}

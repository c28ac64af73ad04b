package org.mcptt.server.member;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.mcptt.sip.time.Scheduler;

/** Keeps a copy of each charge on other members, and brings those of a member that has gone. */
public interface Custody {

    /** One charge's place in custody, for its owner's thread. */
    interface Hold {

        Hold NONE = new Hold() {};

        default void changed() {}

        /** Whether another member may have taken it, because this one was paused or cut off. */
        default boolean isInDoubt() {
            return false;
        }

        /** Runs the task once the charge is known to be ours, which is usually at once. If it is not, it is let go. */
        default void whenSure(Runnable task) {
            task.run();
        }

        default void ended() {}
    }

    /** On the owner's thread. The key is the same on whichever member has the charge. */
    Hold hold(String key, Scheduler owner, Charge charge);

    /** The resumer is called on any thread. It completes once the charge is {@linkplain #hold held} again, or has ended. */
    <S extends Record> void resumes(Class<S> kind, Function<S, CompletableFuture<?>> resumer);
}

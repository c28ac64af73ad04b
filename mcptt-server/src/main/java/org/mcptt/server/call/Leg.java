package org.mcptt.server.call;

import java.util.concurrent.CompletableFuture;
import org.mcptt.server.cluster.Recoverable;
import org.mcptt.server.cluster.Replication;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;

/** One party's side of a call. But for its attachment and its release, the methods are for after the answer. */
public interface Leg {

    /** What a leg tells its call. */
    interface Events {

        /** Before or after the answer. The leg still needs its release. */
        void ended(ReleaseCause cause);

        default void modificationRequested(SessionModification modification) {}

        /** Through which the leg says that its {@link Leg#state} has changed. */
        default Replication.Handle replica() {
            return Replication.Handle.NONE;
        }
    }

    void attach(Events events);

    /** Asks whether the party is still there. If not, the leg reports its end. */
    void probe();

    /** Sends a request that changes nothing, and gives, on any thread, whose dialog the response shows it to be. */
    CompletableFuture<Recoverable.Ownership> checkOwnership();

    /** Sends a re-INVITE with the media as they are. If it fails, the call goes on. */
    void reinvite(Extras extras);

    /** Sends an INFO. */
    void sendInfo(McpttInfo info);

    CallState.LegState state();

    /** Whether no exchange is under way that another member could not finish. */
    boolean isSettled();

    /** Gives up the seat ahead of the release, so that the other party, who is told first, can call back at once. */
    void freeSlot();

    /** Ends the leg in whatever way its state calls for, and frees all that it holds. It reports nothing afterwards. */
    void release(ReleaseCause cause);

    /** As {@link #release}, but the party is not told. */
    void relinquish();
}

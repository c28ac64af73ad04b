package org.mcptt.server.call;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.mcptt.server.cluster.Recoverable;
import org.mcptt.server.cluster.Replication;
import org.mcptt.server.media.OfferAnswer;
import org.mcptt.sip.body.McpttInfo;

/**
 * One party's side of a call, over a SIP dialog of its own or over a pre-established session. Only {@link #attach},
 * {@link #freeSlot} and {@link #release} may be called before the answer.
 */
public interface Leg {

    /** The events that a leg reports to its call. */
    interface Events {

        /** Reports that the leg has ended, before or after the answer. The call must still release the leg. */
        void ended(ReleaseCause cause);

        default void modificationRequested(SessionModification modification) {}

        /** Returns the handle through which the leg reports that its {@link Leg#state} has changed. */
        default Replication.Handle replica() {
            return Replication.Handle.NONE;
        }
    }

    void attach(Events events);

    /** Checks whether the party is still reachable. If it is not, the leg reports that it has ended. */
    void probe();

    /**
     * Sends the party a request that changes nothing, and judges from the response whether another member has taken the
     * dialog over. Completes on any thread.
     */
    CompletableFuture<Recoverable.Ownership> checkOwnership();

    /** Sends a re-INVITE that offers the agreed media. If the party declines it, the leg continues. */
    void reinvite(Notice notice);

    /** Like {@link #reinvite}, but offers what the other party proposes. Returns a task that withdraws the offer. */
    Runnable propose(OfferAnswer.Proposal proposal, Notice notice);

    /**
     * Asks the party for an offer, with a re-INVITE that has none. Returns false if the leg cannot do that now.
     *
     * @param outcome gets the offer, or empty if the party gave none
     */
    default boolean solicitOffer(Consumer<Optional<SessionModification>> outcome) {
        return false;
    }

    /** Sends an INFO. */
    void sendInfo(McpttInfo info);

    /** Returns the leg's state for replication. */
    CallState.LegState state();

    /** Returns whether the leg can be migrated now: no exchange is in progress that another member could not finish. */
    boolean isSettled();

    /**
     * Frees the party's call slot before the release, so that the other party, who is told first, can call back at
     * once.
     */
    void freeSlot();

    /**
     * Ends the leg with the signalling that suits its state, and frees its resources. It reports no event afterwards.
     */
    void release(ReleaseCause cause);

    /** Frees the leg's resources as {@link #release} does, but without signalling to the party. */
    void relinquish();
}

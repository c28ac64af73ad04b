package org.mcptt.server.cluster;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.mcptt.sip.transport.Hop;

/**
 * A session that one member owns and another can take over: an established call, a pre-established session or a
 * subscription. Except for {@link #takeoverPriority}, its methods must be called on the session's own thread.
 */
public interface Recoverable {

    /** The kinds of session, in the order in which they are taken over. {@code SESSION} is a pre-established one. */
    enum TakeoverPriority {
        EMERGENCY,
        CALL,
        SESSION,
        SUBSCRIPTION;

        public boolean isCall() {
            return this == EMERGENCY || this == CALL;
        }
    }

    /** Who owns the session, judging by how its remote parties answer a request in their dialogs. */
    enum Ownership {
        OURS,
        TAKEN,
        UNKNOWN
    }

    /**
     * The session's state as plain data, from which another member can resume it.
     *
     * @param needs the keys of the pre-established sessions that a call runs over
     * @param hop the next hop of one of its dialogs, which a member can probe before it takes over
     * @param state a record of a type that was registered with {@link Replication#onTakeover}
     */
    record Snapshot(List<String> needs, Hop hop, Record state) {}

    TakeoverPriority takeoverPriority();

    Snapshot snapshot();

    /** Returns whether the session is in a stable state, so that it can be migrated now. */
    boolean isSettled();

    /**
     * Frees the session's local resources without signalling to its remote parties. Returns a task that records the
     * session's end, to be run only if no other member has taken it over.
     */
    Runnable relinquish();

    /** Probes the remote parties to learn whether another member has taken the session over. */
    default CompletableFuture<Ownership> checkOwnership() {
        return CompletableFuture.completedFuture(Ownership.OURS);
    }
}

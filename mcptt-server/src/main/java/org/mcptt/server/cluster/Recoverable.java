package org.mcptt.server.cluster;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.mcptt.sip.transport.Hop;

/** Something with dialogs that one member serves and another could go on with. But for its rank, it is for its owner's thread. */
public interface Recoverable {

    /** In the order of a takeover. */
    enum TakeoverPriority {
        EMERGENCY,
        CALL,
        SESSION,
        SUBSCRIPTION;

        public boolean isCall() {
            return this == EMERGENCY || this == CALL;
        }
    }

    /** What the peers' answers show. */
    enum Ownership {
        OURS,
        TAKEN,
        UNKNOWN
    }

    /**
     * A charge as plain data.
     *
     * @param needs the keys of the sessions that it runs over
     * @param hop where one of its dialogs leads
     * @param state of the kind that {@link Replication#onTakeover} was given
     */
    record Snapshot(List<String> needs, Hop hop, Record state) {}

    TakeoverPriority takeoverPriority();

    Snapshot snapshot();

    /** Whether it could be handed over now. */
    boolean isSettled();

    /** Frees all that it holds, and tells no peer. Gives what records its end, should no other member have it. */
    Runnable relinquish();

    default CompletableFuture<Ownership> checkOwnership() {
        return CompletableFuture.completedFuture(Ownership.OURS);
    }
}

package org.mcptt.server.member;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.mcptt.sip.transport.Hop;

/** Something with dialogs that one member serves and another could go on with. But for its rank, it is for its owner's thread. */
public interface Charge {

    /** In the order of a takeover. */
    enum Rank {
        EMERGENCY,
        CALL,
        SESSION,
        SUBSCRIPTION;

        public boolean isCall() {
            return this == EMERGENCY || this == CALL;
        }
    }

    /** What the peers' answers show. */
    enum Verdict {
        OURS,
        TAKEN,
        UNKNOWN
    }

    /**
     * A charge as plain data.
     *
     * @param needs the keys of the sessions that it runs over
     * @param hop where one of its dialogs leads
     * @param state of the kind that {@link Custody#resumes} was given
     */
    record Description(List<String> needs, Hop hop, Record state) {}

    Rank rank();

    Description describe();

    /** Whether it could be handed over now. */
    boolean isSettled();

    /** Frees all that it holds, and tells no peer. Gives what records its end, should no other member have it. */
    Runnable letGo();

    default CompletableFuture<Verdict> askPeers() {
        return CompletableFuture.completedFuture(Verdict.OURS);
    }
}

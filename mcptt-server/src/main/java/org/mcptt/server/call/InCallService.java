package org.mcptt.server.call;

import org.mcptt.floor.server.Party;

/** The hooks by which a service takes part in a call from the answer on. Each runs on the call's thread. */
public interface InCallService {
    /** Runs when the callee has answered. Returns the answer, with whatever the service adds for the caller. */
    default CalleeAnswer answered(Call call, CalleeAnswer calleeAnswer) {
        return calleeAnswer;
    }

    /** Runs once the caller has been told of the answer. */
    default void connected(Call call) {}

    /** Runs when the call has been taken over from another member, before its media start. */
    default void resumed(Call call) {}

    /**
     * Returns true if the service handles this modification, and so will accept or reject it. May throw a
     * {@link Refusal}.
     */
    default boolean handleModification(Call call, Party from, SessionModification modification) {
        return false;
    }
}

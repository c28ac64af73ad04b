package org.mcptt.server.call;

import org.mcptt.floor.server.Party;

/** What a service does in an established call, on the call's thread. */
public interface InCallService {
    /** The callee has answered. Gives what the caller is to be told. */
    default CalleeAnswer answered(Call call, CalleeAnswer calleeAnswer) {
        return calleeAnswer;
    }

    /** The caller has been told. */
    default void connected(Call call) {}

    /** The call has been taken over from another member. Its media have not started yet. */
    default void resumed(Call call) {}

    /** Whether the service has taken the change on. May throw {@link Refusal}. */
    default boolean handleModification(Call call, Party from, SessionModification modification) {
        return false;
    }
}

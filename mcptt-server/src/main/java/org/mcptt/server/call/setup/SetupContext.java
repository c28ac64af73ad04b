package org.mcptt.server.call.setup;

import org.mcptt.server.call.CalleeLeg;

/** What a call can reach from its thread. */
public interface SetupContext {
    /** Of a check. */
    enum Result {
        PASSED,
        WAIVED,
        FAILED
    }

    OutOfDialogSender courier();

    /** A leg that holds all it needs and has sent nothing yet. If it throws {@link Refusal}, it holds nothing. */
    CalleeLeg dial(RoutingDecision decision);

    /** Hears of each check as it is made. */
    default void witness(String check, Result result) {}
}

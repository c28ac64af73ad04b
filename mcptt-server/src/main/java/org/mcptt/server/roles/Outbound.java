package org.mcptt.server.roles;

import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.routing.Courier;

/** What a call can reach from its thread. */
public interface Outbound {
    /** Of a check. */
    enum Result {
        PASSED,
        WAIVED,
        FAILED
    }

    Courier courier();

    /** A leg that holds all it needs and has sent nothing yet. If it throws {@link Refusal}, it holds nothing. */
    CalleeLeg dial(Invitation invitation);

    /** Hears of each check as it is made. */
    default void witness(String check, Result result) {}
}

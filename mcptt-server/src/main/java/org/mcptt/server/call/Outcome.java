package org.mcptt.server.call;

import java.util.Locale;

/** How a call attempt ended. */
public enum Outcome {
    /** By us, before the callee saw it. */
    REFUSED,
    /** By the callee, or by its system. */
    REJECTED,
    UNANSWERED,
    CANCELLED,
    /** A party hung up, or a limit was reached. */
    ENDED,
    /** A party could not be reached, vanished or broke the protocol. */
    FAILED;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}

package org.mcptt.server.call;

import java.util.Locale;

/** How a call attempt ended. */
public enum Outcome {
    /** By us, before the callee saw it. */
    REFUSED,
    /** The caller's client was told to call someone else: the holder of an alias, or the target of a forwarding. */
    REDIRECTED,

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

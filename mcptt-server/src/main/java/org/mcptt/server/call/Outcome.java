package org.mcptt.server.call;

import java.util.Locale;

/** How a call attempt ended, as the call detail record (CDR) and the metrics report it. */
public enum Outcome {
    /** The server refused the call before the callee was invited. */
    REFUSED,
    /** The caller's client was told to call someone else: the holder of an alias, or the target of a forwarding. */
    REDIRECTED,

    /** The callee or the callee's system rejected the call. */
    REJECTED,
    /** Nobody answered in time. */
    UNANSWERED,
    /** The caller cancelled the call before the answer. */
    CANCELLED,
    /** A party hung up, or a limit was reached. */
    ENDED,
    /** A party could not be reached, stopped responding or violated the protocol. */
    FAILED;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}

package org.mcptt.sip.transaction;

import java.time.Duration;

/** The timer values of RFC 3261, table 4. */
public final class SipTimers {
    public static final Duration T1 = Duration.ofMillis(500);
    public static final Duration T2 = Duration.ofSeconds(4);

    /** The transaction timeout, 64 times T1. No message is retransmitted for longer. */
    public static final Duration PATIENCE = T1.multipliedBy(64);

    private SipTimers() {}
}

package org.mcptt.server.cluster.failover;

import java.time.Instant;

/** Converts times to the timestamps that grid entries carry. */
final class Timestamps {

    private Timestamps() {}

    /** Returns the time in microseconds since 1970. */
    static long of(Instant time) {
        return time.getEpochSecond() * 1_000_000 + time.getNano() / 1000;
    }
}

package org.mcptt.server.cluster.failover;

import java.time.Instant;

/** Times as the grid has them. */
final class Timestamps {

    private Timestamps() {}

    /** Microseconds since 1970. */
    static long of(Instant time) {
        return time.getEpochSecond() * 1_000_000 + time.getNano() / 1000;
    }
}

package org.mcptt.server.call;

import java.time.Duration;
import java.util.Optional;

/**
 * The limits of a call.
 *
 * @param probeAfter how long a party may send no packet before we ask whether it is still there
 */
public record CallPolicy(
        Duration ringTimeout,
        int maxPerUser,
        int maxForwardings,
        Optional<Duration> maxDuration,
        Optional<Duration> maxDurationWithoutFloorControl,
        Duration probeAfter) {}

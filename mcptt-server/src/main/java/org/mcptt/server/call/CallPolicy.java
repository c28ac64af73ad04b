package org.mcptt.server.call;

import java.time.Duration;
import java.util.Optional;

/**
 * The configured timeouts and limits that apply to every call.
 *
 * @param probeAfter how long a party may send no packet before the server probes whether it is still reachable
 */
public record CallPolicy(
        Duration ringTimeout,
        int maxPerUser,
        int maxForwardings,
        Optional<Duration> maxDuration,
        Optional<Duration> maxDurationWithoutFloorControl,
        Duration probeAfter) {}

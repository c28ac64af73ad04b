package org.mcptt.client.call;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.event.Event;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.time.Scheduler;

/**
 * Dials again when the server refuses a call with 500 or 503 and a Retry-After (RFC 3261 21.5.4). An ordinary call
 * waits for that time, once, if a caller would wait so long. An emergency call does not wait for it.
 */
final class OverloadRetry implements Service {
    private static final Duration MAX_WAIT = Duration.ofSeconds(5);
    private static final Duration MIN_WAIT = Duration.ofMillis(500);
    private static final int MAX_EMERGENCY_RETRIES = 6;

    private final Scheduler scheduler;
    private @Nullable Call retried;
    private int retries;

    OverloadRetry(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    @Override
    public boolean recovers(Call call, Event ending, McpttInfo info) {
        Duration retryAfter = call.retryAfter;
        if (retryAfter == null || !List.of("500", "503").contains(ending.get("status"))) {
            return false;
        }
        CallRequest request = call.request().orElseThrow();
        boolean emergency = request.has(CallOption.EMERGENCY);
        retries = call.equals(retried) ? retries + 1 : 1;
        retried = call;
        if (emergency ? retries > MAX_EMERGENCY_RETRIES : retries > 1 || retryAfter.compareTo(MAX_WAIT) > 0) {
            return false;
        }
        scheduler.schedule(emergency ? MIN_WAIT : Collections.max(List.of(retryAfter, MIN_WAIT)), () -> {
            if (call.state() == Call.State.CALLING) {
                call.dial(request);
            }
        });
        return true;
    }
}

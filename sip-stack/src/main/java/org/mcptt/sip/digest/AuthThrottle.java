package org.mcptt.sip.digest;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Slows down password guessing with a growing lockout. Failures are counted for each pair of identity and source
 * address, so that nobody can lock a user out from another address.
 */
final class AuthThrottle {
    private static final int FREE_ATTEMPTS = 4;
    private static final long MAX_LOCKOUT_SECONDS = 60;
    private static final int MAX_ENTRIES = 20_000;

    private record Lockout(int failures, Instant until) {}

    private final Map<String, Lockout> lockouts = new LinkedHashMap<>(16, 0.75f, true);

    synchronized long secondsLeft(String throttleKey, Instant now) {
        Lockout lockout = lockouts.get(throttleKey);
        return lockout == null || !now.isBefore(lockout.until())
                ? 0
                : Duration.between(now, lockout.until()).toSeconds() + 1;
    }

    synchronized void recordFailure(String throttleKey, Instant now) {
        int failures = lockouts.getOrDefault(throttleKey, new Lockout(0, now)).failures() + 1;
        long seconds = failures <= FREE_ATTEMPTS
                ? 0
                : Math.min(MAX_LOCKOUT_SECONDS, 1L << Math.min(failures - FREE_ATTEMPTS, 8));
        lockouts.put(throttleKey, new Lockout(failures, now.plusSeconds(seconds)));
        if (lockouts.size() > MAX_ENTRIES) {
            lockouts.remove(lockouts.keySet().iterator().next());
        }
    }

    synchronized void reset(String throttleKey) {
        lockouts.remove(throttleKey);
    }
}

package org.mcptt.sip.digest;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;

/** Slows guessing. It counts by identity and address together, so that nobody can lock a user out from elsewhere. */
final class Penalties {
    private static final int FREE_ATTEMPTS = 4;
    private static final long LONGEST_SECONDS = 60;
    private static final int MOST_REMEMBERED = 20_000;

    private record Penalty(int failures, Instant until) {}

    private final Map<String, Penalty> penalties = new LinkedHashMap<>(16, 0.75f, true);

    synchronized long secondsLeft(String offender, Instant now) {
        Penalty penalty = penalties.get(offender);
        return penalty == null || !now.isBefore(penalty.until())
                ? 0
                : Duration.between(now, penalty.until()).toSeconds() + 1;
    }

    synchronized void add(String offender, Instant now) {
        int failures = penalties.getOrDefault(offender, new Penalty(0, now)).failures() + 1;
        long seconds =
                failures <= FREE_ATTEMPTS ? 0 : Math.min(LONGEST_SECONDS, 1L << Math.min(failures - FREE_ATTEMPTS, 8));
        penalties.put(offender, new Penalty(failures, now.plusSeconds(seconds)));
        if (penalties.size() > MOST_REMEMBERED) {
            penalties.remove(penalties.keySet().iterator().next());
        }
    }

    synchronized void forgive(String offender) {
        penalties.remove(offender);
    }
}

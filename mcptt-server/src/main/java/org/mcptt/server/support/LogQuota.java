package org.mcptt.server.support;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/** Limits the number of log lines of each kind in a minute, and counts those it suppresses. Thread-safe. */
public final class LogQuota {
    private static final int LINES = 60;
    private static final long PERIOD_NS = TimeUnit.MINUTES.toNanos(1);

    private final Map<String, Long> seen = new TreeMap<>();
    private long sinceNs;

    public LogQuota(long nowNs) {
        sinceNs = nowNs;
    }

    /** Counts a line, and returns whether it may be written. Each kind has its own counter, so kinds must be few. */
    public synchronized boolean admits(String kind) {
        return seen.merge(kind, 1L, Long::sum) <= LINES;
    }

    /** Starts the next minute if this one is over, and returns lines that report how many were suppressed. */
    public synchronized List<LogLine> renew(long nowNs) {
        if (nowNs - sinceNs < PERIOD_NS) {
            return List.of();
        }
        sinceNs = nowNs;
        List<LogLine> omissions = seen.entrySet().stream()
                .filter(kind -> kind.getValue() > LINES)
                .map(kind -> new LogLine()
                        .word("omitted")
                        .field("kind", kind.getKey())
                        .field("lines", kind.getValue() - LINES))
                .toList();
        seen.clear();
        return omissions;
    }
}

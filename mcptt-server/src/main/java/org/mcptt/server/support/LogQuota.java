package org.mcptt.server.support;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/** Lets so many lines of each kind into the log in a minute, and counts the rest. For all threads. */
public final class LogQuota {
    private static final int LINES = 60;
    private static final long PERIOD_NS = TimeUnit.MINUTES.toNanos(1);

    private final Map<String, Long> seen = new TreeMap<>();
    private long sinceNs;

    public LogQuota(long nowNs) {
        sinceNs = nowNs;
    }

    /** The kinds must be few. A flood of one does not hide another. */
    public synchronized boolean admits(String kind) {
        return seen.merge(kind, 1L, Long::sum) <= LINES;
    }

    /** Once the minute is over, begins the next, and says what was left out. */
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

package org.mcptt.client.crowd;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;

/**
 * Collects the statistics of a {@link Crowd}'s calls. Thread-safe.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Tally {
    private static final List<String> FIGURES = List.of("access-ms", "end-to-end-ms", "mouth-to-ear-ms", "jitter-ms");
    private static final int MAX_CAUSES = 20;

    private final Map<String, List<Double>> samples = new HashMap<>();
    private final Map<String, Integer> failures = new LinkedHashMap<>();
    private int placed;
    private int completed;
    private long sent;
    private long heard;

    public synchronized int completed() {
        return completed;
    }

    public synchronized int failed() {
        return failures.values().stream().mapToInt(Integer::intValue).sum();
    }

    /** Returns the call counts, the failure causes and a table of percentiles. */
    public synchronized List<String> report() {
        List<String> lines = new ArrayList<>();
        lines.add(placed + " calls: " + completed + " completed, " + failed() + " failed; " + heard + " of " + sent
                + " speech packets heard");
        failures.forEach((cause, count) -> lines.add("  " + count + " x " + cause));
        lines.add(String.format(Locale.ROOT, "%-16s %8s %8s %8s %8s %8s", "", "samples", "50%", "95%", "99%", "worst"));
        for (String figure : FIGURES) {
            List<Double> sorted =
                    samples.getOrDefault(figure, List.of()).stream().sorted().toList();
            if (!sorted.isEmpty()) {
                lines.add(String.format(
                        Locale.ROOT,
                        "%-16s %8d %8.1f %8.1f %8.1f %8.1f",
                        figure,
                        sorted.size(),
                        percentile(sorted, 50),
                        percentile(sorted, 95),
                        percentile(sorted, 99),
                        percentile(sorted, 100)));
            }
        }
        return lines;
    }

    synchronized String progress() {
        return placed + " placed, " + (placed - completed - failed()) + " under way, " + completed + " completed, "
                + failed() + " failed";
    }

    synchronized void observe(Event event) {
        if (event.type() == EventType.FIGURES) {
            event.details().forEach((figure, value) -> {
                if (value instanceof Double number) {
                    samples.computeIfAbsent(figure, any -> new ArrayList<>()).add(number);
                }
            });
        }
    }

    synchronized void place() {
        placed++;
    }

    synchronized void complete() {
        completed++;
    }

    synchronized void fail(String cause) {
        failures.merge(
                failures.size() < MAX_CAUSES || failures.containsKey(cause) ? cause : "other causes", 1, Integer::sum);
    }

    synchronized void addTalkBurst(int packetsSent, int packetsHeard) {
        sent += packetsSent;
        heard += packetsHeard;
    }

    /** Uses the nearest-rank method. */
    private static double percentile(List<Double> sorted, int percent) {
        return sorted.get((int) Math.ceil(sorted.size() * percent / 100.0) - 1);
    }
}

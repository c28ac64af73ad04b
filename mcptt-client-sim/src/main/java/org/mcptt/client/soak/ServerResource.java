package org.mcptt.client.soak;

import java.util.List;
import java.util.Locale;

/** Lists the server resources that the soak test checks for leaks, each with its metric and its permitted growth. */
enum ServerResource {
    HEAP("heap KiB", "jvm_memory_used_after_last_gc_bytes", 1024, 1024),
    /** The server keeps as many media sockets as it needed at its peak, which is six per call. */
    DESCRIPTORS("descriptors", "process_files_open_files", 1, 48),
    THREADS("threads", "jvm_threads_live", 1, 4),
    DIRECT("direct KiB", "jvm_buffer_memory_used_bytes", 1024, 1024);

    /** Compares the lowest sample in the second quarter of a run with the lowest in the last quarter. */
    record Trend(ServerResource resource, long early, long late) {
        boolean isFlat() {
            return late - early <= resource.maxGrowth;
        }

        @Override
        public String toString() {
            return String.format(
                    Locale.ROOT,
                    "%-12s %,8d -> %,8d  (may rise by %,d)  %s",
                    resource.heading,
                    early,
                    late,
                    resource.maxGrowth,
                    isFlat() ? "flat" : "GREW");
        }
    }

    final String heading;
    private final String metric;
    private final int unit;
    private final int maxGrowth;

    ServerResource(String heading, String metric, int unit, int maxGrowth) {
        this.heading = heading;
        this.metric = metric;
        this.unit = unit;
        this.maxGrowth = maxGrowth;
    }

    long in(MetricsSnapshot snapshot) {
        return snapshot.sum(metric) / unit;
    }

    /**
     * Compares minimum values, because calls in progress raise single samples but only a leak raises the minimum. The
     * first quarter is skipped as warm-up.
     */
    Trend trend(List<MetricsSnapshot> samples) {
        int quarter = samples.size() / 4;
        return new Trend(
                this,
                lowest(samples.subList(quarter, 2 * quarter)),
                lowest(samples.subList(samples.size() - quarter, samples.size())));
    }

    private long lowest(List<MetricsSnapshot> samples) {
        return samples.stream().mapToLong(this::in).min().orElseThrow();
    }
}

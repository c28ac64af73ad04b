package org.mcptt.client.soak;

import java.util.List;
import java.util.stream.Stream;
import org.mcptt.client.event.ClientException;

/** Holds one scrape of the server's metrics, in the Prometheus text format. */
record MetricsSnapshot(String text) {
    /** Returns the sum of a metric over all its labels. */
    long sum(String metric) {
        return text.lines()
                .filter(line -> line.startsWith(metric + " ") || line.startsWith(metric + "{"))
                .map(line -> Math.round(Double.parseDouble(line.substring(line.lastIndexOf(' ')))))
                .reduce(Long::sum)
                .orElseThrow(() -> new ClientException("the server has no metric " + metric));
    }

    /** Returns the gauges that must be zero on an idle server but are not. */
    List<String> leakedResources() {
        return Stream.of(
                        "mcptt_calls_active",
                        "mcptt_sessions",
                        "mcptt_sip_dialogs",
                        "mcptt_sip_transactions",
                        "mcptt_media_ports")
                .filter(metric -> sum(metric) != 0)
                .map(metric -> metric + " " + sum(metric))
                .toList();
    }
}

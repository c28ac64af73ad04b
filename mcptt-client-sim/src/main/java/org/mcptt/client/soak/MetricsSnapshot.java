package org.mcptt.client.soak;

import java.util.List;
import java.util.stream.Stream;
import org.mcptt.client.event.ClientException;

/** The server's metrics at one moment, in Prometheus's text. */
record MetricsSnapshot(String text) {
    /** Over its labels. */
    long sum(String metric) {
        return text.lines()
                .filter(line -> line.startsWith(metric + " ") || line.startsWith(metric + "{"))
                .map(line -> Math.round(Double.parseDouble(line.substring(line.lastIndexOf(' ')))))
                .reduce(Long::sum)
                .orElseThrow(() -> new ClientException("the server has no metric " + metric));
    }

    /** What a server that nobody uses must have none of. */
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

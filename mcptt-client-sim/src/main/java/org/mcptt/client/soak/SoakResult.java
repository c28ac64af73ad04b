package org.mcptt.client.soak;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Decides whether a soak test has passed.
 *
 * @param last the server's metrics after the workload has stopped
 * @param errors the number of errors that the server logged, which includes Netty's leak reports
 */
record SoakResult(List<MetricsSnapshot> samples, MetricsSnapshot last, int rounds, int failedRounds, int errors) {
    /** Tolerates occasional failed rounds, because the clients run in real time and the machine may be busy. */
    private static final int ROUNDS_FOR_EACH_FAILURE = 200;

    List<ServerResource.Trend> trends() {
        return Stream.of(ServerResource.values())
                .map(resource -> resource.trend(samples))
                .toList();
    }

    /** Returns the reasons why the test failed. The list is empty if it passed. */
    List<String> failures() {
        List<String> all = new ArrayList<>();
        trends().stream()
                .filter(trend -> !trend.isFlat())
                .forEach(trend -> all.add(trend.resource().heading + " grew"));
        last.leakedResources().forEach(left -> all.add("the idle server still has " + left));
        if (failedRounds * ROUNDS_FOR_EACH_FAILURE > rounds) {
            all.add(failedRounds + " of " + rounds + " rounds failed");
        }
        if (errors > 0) {
            all.add("the server logged " + errors + " errors");
        }
        return all;
    }
}

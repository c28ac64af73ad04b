package org.mcptt.client.soak;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a run came to.
 *
 * @param last the server once it has been left alone
 * @param errors lines that the server logged as errors, of which a leak that Netty finds is one
 */
record SoakResult(List<MetricsSnapshot> samples, MetricsSnapshot last, int rounds, int failedRounds, int errors) {
    /** The handsets run in real time, and a busy machine spoils a round now and then. */
    private static final int ROUNDS_FOR_EACH_FAILURE = 200;

    List<ServerResource.Trend> trends() {
        return Stream.of(ServerResource.values())
                .map(resource -> resource.trend(samples))
                .toList();
    }

    /** None, if it passed. */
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

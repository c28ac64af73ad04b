package org.mcptt.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * The parsed log of a calling SIPp. A call is represented by the time of its INVITE, in seconds since 1970.
 *
 * @param refused the calls that were rejected with 503
 */
record CallLog(Load load, List<Answer> answers, List<Double> completed, List<Double> refused) {
    /** An answered call, with its set-up delay and the relay's ports for the caller. */
    record Answer(double invited, double delayMs, int speechPort, int floorPort) {}

    static CallLog parse(Load load, String text) {
        CallLog log = new CallLog(load, new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        // The last line may be incomplete.
        text.substring(0, text.lastIndexOf('\n') + 1)
                .lines()
                .map(line -> line.split(" ", -1))
                .forEach(words -> {
                    switch (words[0]) {
                        case "answered" ->
                            log.answers.add(new Answer(
                                    time(words, 1),
                                    (time(words, 3) - time(words, 1)) * 1000,
                                    Integer.parseInt(words[5]),
                                    Integer.parseInt(words[6])));
                        case "completed" -> log.completed.add(time(words, 1));
                        case "refused" -> log.refused.add(time(words, 1));
                        default -> throw new BenchFailure("SIPp logged " + String.join(" ", words));
                    }
                });
        return log;
    }

    /** Reads seconds and microseconds. SIPp writes a variable whose value is 0 as an empty string. */
    private static double time(String[] words, int at) {
        return Double.parseDouble(words[at]) + (words[at + 1].isEmpty() ? 0 : Double.parseDouble(words[at + 1]) / 1e6);
    }

    /** Returns how many calls were neither completed nor refused. */
    int failed() {
        return load.calls() - completed.size() - refused.size();
    }

    /** Returns how many seconds SIPp took to place the calls. */
    double span() {
        var times = Stream.concat(completed.stream(), refused.stream())
                .mapToDouble(time -> time)
                .summaryStatistics();
        return times.getCount() == 0 ? 0 : times.getMax() - times.getMin();
    }

    double delayMs(double quantile) {
        double[] delays = answers.stream().mapToDouble(Answer::delayMs).sorted().toArray();
        return delays.length == 0 ? Double.NaN : delays[(int) (delays.length * quantile)];
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%d completed, %d refused, %d failed; set-up p50 %.2f ms, p99 %.2f ms",
                completed.size(),
                refused.size(),
                failed(),
                delayMs(0.5),
                delayMs(0.99));
    }
}

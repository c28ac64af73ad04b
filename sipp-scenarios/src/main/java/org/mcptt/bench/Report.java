package org.mcptt.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Collects the results as a table, notes and plots. */
final class Report {
    private static final double STARTED = BenchHost.now();

    /** An upper or lower bound that a figure or a ratio should meet. */
    record Target(boolean upper, double bound) {
        static Target atMost(double bound) {
            return new Target(true, bound);
        }

        static Target atLeast(double bound) {
            return new Target(false, bound);
        }

        String judge(double value) {
            return (upper ? "at most " : "at least ") + Sample.text(bound) + " | "
                    + ((upper ? value <= bound : value >= bound) ? "met" : "**missed**");
        }
    }

    private final List<String> rows = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final Plot plot = new Plot();

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would need one more library.
    static void progress(String format, Object... values) {
        long seconds = Math.round(BenchHost.now() - STARTED);
        System.out.printf(
                Locale.ROOT, "%2d:%02d  %s%n", seconds / 60, seconds % 60, String.format(Locale.ROOT, format, values));
    }

    void compare(String measure, Sample ours, Sample theirs, Target target) {
        double ratio = ours.median() / theirs.median();
        rows.add(String.join(
                " | ", measure, ours.toString(), theirs.toString(), Sample.text(ratio), target.judge(ratio)));
        plot.panel(measure);
        plot.bar("mcptt", ours);
        plot.bar("peers", theirs);
    }

    /** Adds a third figure to the latest comparison. */
    void beside(String name, String measure, Sample figure) {
        rows.add(String.join(" | ", measure, "", figure.toString(), "", "", ""));
        plot.bar(name, figure);
    }

    /** Adds the ratio between two figures of our own server. */
    void growth(String measure, Sample from, Sample to, Target target) {
        double ratio = to.median() / from.median();
        rows.add(String.join(" | ", measure, from + ", then " + to, "", Sample.text(ratio), target.judge(ratio)));
    }

    void figure(String measure, double value, Target target) {
        rows.add(String.join(" | ", measure, Sample.text(value), "", "", target.judge(value)));
    }

    void note(String text) {
        notes.add(text);
    }

    String table() {
        return "| Measure | mcptt | Peers | Ratio | Target | |\n|---|---|---|---|---|---|\n"
                + rows.stream().map("| %s |\n"::formatted).collect(Collectors.joining()) + "\n"
                + notes.stream().map("- %s\n"::formatted).collect(Collectors.joining());
    }

    String plots() {
        return plot.svg();
    }
}

package org.mcptt.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The values from the repeats of one measurement, in ascending order. */
record Sample(List<Double> values) {
    Sample {
        values = values.stream().sorted().toList();
    }

    static Sample of(double value) {
        return new Sample(List.of(value));
    }

    static <T> Sample of(List<T> repeats, ToDoubleFunction<T> measure) {
        return new Sample(repeats.stream().map(measure::applyAsDouble).toList());
    }

    double median() {
        return (values.get(values.size() / 2) + values.get((values.size() - 1) / 2)) / 2;
    }

    double min() {
        return values.get(0);
    }

    double max() {
        return values.get(values.size() - 1);
    }

    /** Formats a value to three significant digits, or as a whole number from 100 up. */
    static String text(double value) {
        if (!Double.isFinite(value)) {
            return "none";
        }
        return value >= 100
                ? String.valueOf(Math.round(value))
                : new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString();
    }

    @Override
    public String toString() {
        return text(median()) + (values.size() > 1 ? " (" + text(min()) + " to " + text(max()) + ")" : "");
    }
}

package org.mcptt.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Measures the CPU time of a call, the highest call rate, and the set-up delay. */
record SignallingBenchmark(Bench bench) {
    private static final double STEP = 1.25;
    private static final double FINE_STEP = 1.07;

    /**
     * Measures the CPU time of a call. Timers outlast a trial, so a system's CPU time is counted until its next trial
     * starts.
     */
    void cost() {
        record Turn(double cpuBefore, int completed) {}
        Bench.Comparison<Turn> turns = bench.alternate(system -> new Turn(
                system.cpuSeconds(),
                bench.runExpectingNoFailure(
                                system, Load.of(Bench.EASY_RATE, bench.plan().trial()))
                        .completed()));
        Function<SystemUnderTest, Sample> micros = system -> {
            List<Turn> own = new ArrayList<>(system instanceof McpttSystem ? turns.ours() : turns.theirs());
            own.add(new Turn(system.cpuSeconds(), 0));
            return new Sample(IntStream.range(1, own.size())
                    .mapToObj(i -> (own.get(i).cpuBefore() - own.get(i - 1).cpuBefore())
                            * 1e6
                            / own.get(i - 1).completed())
                    .toList());
        };
        bench.report()
                .compare(
                        "CPU for a whole call, at %d a second, µs".formatted(Bench.EASY_RATE),
                        micros.apply(bench.ours()),
                        micros.apply(bench.peers()),
                        Report.Target.atMost(0.5));
    }

    /** Compares the highest call rates and the set-up delays, and returns our highest rate. */
    int capacity() {
        int theirs = highestRate(bench.peers());
        int ours = highestRate(bench.ours());
        bench.report()
                .compare(
                        "Highest rate held for %d s with no failure, calls a second"
                                .formatted(bench.plan().hold()),
                        Sample.of(ours),
                        Sample.of(theirs),
                        Report.Target.atLeast(2));
        Bench.Comparison<Trial> trials = bench.alternate(system -> bench.runExpectingNoFailure(
                system, Load.of(theirs / 2, bench.plan().trial())));
        bench.report()
                .compare(
                        "Set-up delay, p99 at %d calls a second, ms".formatted(theirs / 2),
                        Sample.of(trials.ours(), trial -> trial.log().delayMs(0.99)),
                        Sample.of(trials.theirs(), trial -> trial.log().delayMs(0.99)),
                        Report.Target.atMost(2));
        return ours;
    }

    /** Raises the rate in short trials until one fails, and then lowers it until a long trial passes. */
    int highestRate(SystemUnderTest system) {
        double rate = 2 * Bench.EASY_RATE;
        while (attempt(system, rate, bench.plan().step()).isClean()) {
            rate *= STEP;
        }
        Trial failed = null;
        for (rate /= FINE_STEP; rate > 10; rate /= FINE_STEP) {
            Trial trial = attempt(system, rate, bench.plan().step());
            trial = trial.isClean() ? attempt(system, rate, bench.plan().hold()) : trial;
            if (trial.isClean()) {
                if (trial.isLoadBound() || (failed != null && failed.isLoadBound())) {
                    bench.report()
                            .note("The load generator limited the highest rate of %s, which may be higher."
                                    .formatted(system.name()));
                }
                return trial.log().load().rate();
            }
            failed = trial;
        }
        throw new BenchFailure(system.name() + " holds no rate at all");
    }

    private Trial attempt(SystemUnderTest system, double rate, int seconds) {
        Trial trial = Trial.run(bench.host(), system, Load.of((int) Math.round(rate / 10) * 10, seconds));
        if (!trial.isClean()) {
            system.recover();
        }
        return trial;
    }
}

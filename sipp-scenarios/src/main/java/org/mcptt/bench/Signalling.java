package org.mcptt.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** CPU for a call, the highest rate, and the set-up delay. */
record Signalling(Bench bench) {
    private static final double STEP = 1.25;
    private static final double FINE_STEP = 1.07;

    /** The timers of a call run on after its trial, so a subject's CPU counts until its next turn. */
    void cost() {
        record Turn(double cpuBefore, int completed) {}
        Bench.Both<Turn> turns = bench.alternate(subject -> new Turn(
                subject.cpuSeconds(),
                bench.counted(subject, Load.of(Bench.EASY_RATE, bench.plan().trial()))
                        .completed()));
        Function<Subject, Sample> micros = subject -> {
            List<Turn> own = new ArrayList<>(subject instanceof Ours ? turns.ours() : turns.theirs());
            own.add(new Turn(subject.cpuSeconds(), 0));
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

    /** Returns our highest rate. */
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
        Bench.Both<Trial> trials = bench.alternate(subject ->
                bench.counted(subject, Load.of(theirs / 2, bench.plan().trial())));
        bench.report()
                .compare(
                        "Set-up delay, p99 at %d calls a second, ms".formatted(theirs / 2),
                        Sample.of(trials.ours(), trial -> trial.log().delayMs(0.99)),
                        Sample.of(trials.theirs(), trial -> trial.log().delayMs(0.99)),
                        Report.Target.atMost(2));
        return ours;
    }

    /** Short trials climb until one fails. Long ones then come down from there until one holds. */
    int highestRate(Subject subject) {
        double rate = 2 * Bench.EASY_RATE;
        while (attempt(subject, rate, bench.plan().step()).isClean()) {
            rate *= STEP;
        }
        Trial failed = null;
        for (rate /= FINE_STEP; rate > 10; rate /= FINE_STEP) {
            Trial trial = attempt(subject, rate, bench.plan().step());
            trial = trial.isClean() ? attempt(subject, rate, bench.plan().hold()) : trial;
            if (trial.isClean()) {
                if (trial.isLoadBound() || (failed != null && failed.isLoadBound())) {
                    bench.report()
                            .note("The load generator limited the highest rate of %s, which may be higher."
                                    .formatted(subject.name()));
                }
                return trial.log().load().rate();
            }
            failed = trial;
        }
        throw new BenchFailure(subject.name() + " holds no rate at all");
    }

    private Trial attempt(Subject subject, double rate, int seconds) {
        Trial trial = Trial.run(bench.rig(), subject, Load.of((int) Math.round(rate / 10) * 10, seconds));
        if (!trial.isClean()) {
            subject.recover();
        }
        return trial;
    }
}

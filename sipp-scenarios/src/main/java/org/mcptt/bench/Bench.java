package org.mcptt.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** What every part of the benchmark works with. */
record Bench(Rig rig, Plan plan, Report report, Ours ours, Peers peers, Streams streams) {
    /** A rate that both carry with ease. */
    static final int EASY_RATE = 500;

    /** The results of ours and of theirs. */
    record Both<T>(List<T> ours, List<T> theirs) {}

    <T> Both<T> alternate(Function<Subject, T> measure) {
        Both<T> both = new Both<>(new ArrayList<>(), new ArrayList<>());
        for (int round = 0; round < plan.repeats(); round++) {
            both.ours().add(measure.apply(ours));
            both.theirs().add(measure.apply(peers));
        }
        return both;
    }

    /** For a figure that means nothing unless every call completed. Those that did not are reported. */
    Trial counted(Subject subject, Load load) {
        Trial trial = Trial.run(rig, subject, load);
        if (!trial.isClean()) {
            report.note("%s completed only %d of %d calls at %d a second, in %s s."
                    .formatted(
                            subject.name(),
                            trial.completed(),
                            load.calls(),
                            load.rate(),
                            Sample.text(trial.log().span())));
        }
        return trial;
    }

    /** Repeats what was refused, as handsets would. Returns the seconds that it took. */
    double register(int pairs, int rate) {
        return register(ours, pairs, rate);
    }

    double register(Ours server, int pairs, int rate) {
        double started = Rig.now();
        for (int round = 0; server.metric("mcptt_users_registered") < 2 * pairs; round++) {
            if (round == 20) {
                throw new BenchFailure("not all users could register");
            }
            Handsets.register(rig, server, pairs, rate);
        }
        Report.progress("%d users registered in %.1f s", 2 * pairs, Rig.now() - started);
        return Rig.now() - started;
    }

    /** The compiler needs calls to look at, and time on the one core. */
    void warmUp() {
        register(Load.PAIRS, 4000);
        Trial.run(rig, ours, Load.of(EASY_RATE, plan.warmUp() / 2));
        Trial.run(rig, ours, Load.of(2 * EASY_RATE, plan.warmUp() / 2));
        Trial.run(rig, peers, Load.of(EASY_RATE, 2));
    }
}

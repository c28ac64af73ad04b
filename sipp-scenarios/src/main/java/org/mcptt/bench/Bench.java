package org.mcptt.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The context that all parts of the benchmark share: the host, the plan, the report and the two systems under test. */
record Bench(
        BenchHost host, Plan plan, Report report, McpttSystem ours, KamailioSystem peers, StreamGenerator streams) {
    /** Both systems carry this many calls a second with ease. */
    static final int EASY_RATE = 500;

    /** The results of one measurement for our server and for Kamailio with rtpengine. */
    record Comparison<T>(List<T> ours, List<T> theirs) {}

    <T> Comparison<T> alternate(Function<SystemUnderTest, T> measure) {
        Comparison<T> results = new Comparison<>(new ArrayList<>(), new ArrayList<>());
        for (int round = 0; round < plan.repeats(); round++) {
            results.ours().add(measure.apply(ours));
            results.theirs().add(measure.apply(peers));
        }
        return results;
    }

    /**
     * Runs a trial whose result is valid only if every call completes, and adds a note to the report if some did not.
     */
    Trial runExpectingNoFailure(SystemUnderTest system, Load load) {
        Trial trial = Trial.run(host, system, load);
        if (!trial.isClean()) {
            report.note("%s completed only %d of %d calls at %d a second, in %s s."
                    .formatted(
                            system.name(),
                            trial.completed(),
                            load.calls(),
                            load.rate(),
                            Sample.text(trial.log().span())));
        }
        return trial;
    }

    /** Registers the users, retrying after rejections as handsets would. Returns how many seconds it took. */
    double register(int pairs, int rate) {
        return register(ours, pairs, rate);
    }

    double register(McpttSystem server, int pairs, int rate) {
        double started = BenchHost.now();
        for (int round = 0; server.metric("mcptt_users_registered") < 2 * pairs; round++) {
            if (round == 20) {
                throw new BenchFailure("not all users could register");
            }
            SippAgents.register(host, server, pairs, rate);
        }
        Report.progress("%d users registered in %.1f s", 2 * pairs, BenchHost.now() - started);
        return BenchHost.now() - started;
    }

    /** Warms both systems up. The JIT compiler needs calls to profile, and time on the one measured core. */
    void warmUp() {
        register(Load.PAIRS, 4000);
        Trial.run(host, ours, Load.of(EASY_RATE, plan.warmUp() / 2));
        Trial.run(host, ours, Load.of(2 * EASY_RATE, plan.warmUp() / 2));
        Trial.run(host, peers, Load.of(EASY_RATE, 2));
    }
}

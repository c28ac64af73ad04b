package org.mcptt.bench;

import java.util.stream.IntStream;

/** Measures the heap used by a user and by a call, and whether a call costs more CPU with many users or many calls. */
record ScalingBenchmark(Bench bench) {
    private static final int FEW_PAIRS = 500;
    private static final int MANY_PAIRS = 50_000;
    private static final int HELD_CALLS = 1000;

    /** This is close to the 1,633 ordinary calls that the default media ports allow. */
    private static final int MANY_CALLS = 1550;

    void measure() {
        McpttSystem ours = bench.ours();
        Load load = Load.of(Bench.EASY_RATE, bench.plan().trial());
        ours.provision(FEW_PAIRS);
        Sample fewUsers = cost(load.among(FEW_PAIRS));
        ours.awaitNoTransactions();
        double few = ours.heapBytes();

        ours.provision(MANY_PAIRS);
        bench.register(MANY_PAIRS, 5000);
        ours.awaitNoTransactions();
        double many = ours.heapBytes();
        bench.report()
                .figure(
                        "Heap for a user, provisioned and registered, KB",
                        (many - few) / (2 * (MANY_PAIRS - FEW_PAIRS)) / 1000,
                        Report.Target.atMost(2));
        bench.report()
                .figure(
                        "Heap for an established call, its first transactions included, KB",
                        (heapWithCalls() - many) / HELD_CALLS / 1000,
                        Report.Target.atMost(16));

        Sample manyUsers = cost(load.among(MANY_PAIRS));
        Sample manyCalls = cost(load.among(MANY_PAIRS).holding((double) MANY_CALLS / load.rate()));
        bench.report()
                .growth(
                        "CPU for a call with 1,000 users, then 100,000, µs",
                        fewUsers,
                        manyUsers,
                        Report.Target.atMost(1.2));
        bench.report()
                .growth(
                        "CPU for a call with 100 in progress, then %,d, µs".formatted(MANY_CALLS),
                        manyUsers,
                        manyCalls,
                        Report.Target.atMost(1.2));
        ours.provision(Load.PAIRS);
    }

    private Sample cost(Load load) {
        return new Sample(IntStream.range(0, bench.plan().repeats())
                .mapToObj(
                        round -> bench.runExpectingNoFailure(bench.ours(), load).microsPerCall())
                .toList());
    }

    private double heapWithCalls() {
        try (SippAgents agents = new SippAgents(bench.host(), bench.ours())) {
            SippAgents.Caller caller = agents.call(Load.held(HELD_CALLS, 10));
            var unused = StreamGenerator.portsOf(caller);
            double heap = bench.ours().heapBytes();
            if (bench.ours().metric("mcptt_calls_active") != HELD_CALLS) {
                throw new BenchFailure("calls ended while the heap was measured");
            }
            caller.finish();
            return heap;
        }
    }
}

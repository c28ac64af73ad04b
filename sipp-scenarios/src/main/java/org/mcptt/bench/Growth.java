package org.mcptt.bench;

import java.util.stream.IntStream;

/** Heap, and whether a call costs more among many users or many calls. */
record Growth(Bench bench) {
    private static final int FEW_PAIRS = 500;
    private static final int MANY_PAIRS = 50_000;
    private static final int HELD = 1000;

    /** Of the 1,633 ordinary calls that the default ports allow. */
    private static final int CROWDED = 1550;

    void measure() {
        Ours ours = bench.ours();
        Load load = Load.of(Bench.EASY_RATE, bench.plan().trial());
        ours.provision(FEW_PAIRS);
        Sample fewUsers = cost(load.among(FEW_PAIRS));
        ours.settle();
        double few = ours.heapBytes();

        ours.provision(MANY_PAIRS);
        bench.register(MANY_PAIRS, 5000);
        ours.settle();
        double many = ours.heapBytes();
        bench.report()
                .figure(
                        "Heap for a user, provisioned and registered, KB",
                        (many - few) / (2 * (MANY_PAIRS - FEW_PAIRS)) / 1000,
                        Report.Target.atMost(2));
        bench.report()
                .figure(
                        "Heap for an established call, its first transactions included, KB",
                        (heapWithCalls() - many) / HELD / 1000,
                        Report.Target.atMost(16));

        Sample manyUsers = cost(load.among(MANY_PAIRS));
        Sample manyCalls = cost(load.among(MANY_PAIRS).holding((double) CROWDED / load.rate()));
        bench.report()
                .growth(
                        "CPU for a call with 1,000 users, then 100,000, µs",
                        fewUsers,
                        manyUsers,
                        Report.Target.atMost(1.2));
        bench.report()
                .growth(
                        "CPU for a call with 100 in progress, then %,d, µs".formatted(CROWDED),
                        manyUsers,
                        manyCalls,
                        Report.Target.atMost(1.2));
        ours.provision(Load.PAIRS);
    }

    private Sample cost(Load load) {
        return new Sample(IntStream.range(0, bench.plan().repeats())
                .mapToObj(round -> bench.counted(bench.ours(), load).microsPerCall())
                .toList());
    }

    private double heapWithCalls() {
        try (Handsets handsets = new Handsets(bench.rig(), bench.ours())) {
            Handsets.Caller caller = handsets.call(Load.held(HELD, 10));
            var unused = Streams.portsOf(caller);
            double heap = bench.ours().heapBytes();
            if (bench.ours().metric("mcptt_calls_active") != HELD) {
                throw new BenchFailure("calls ended while the heap was measured");
            }
            caller.finish();
            return heap;
        }
    }
}

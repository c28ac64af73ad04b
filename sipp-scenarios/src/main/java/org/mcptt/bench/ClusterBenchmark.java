package org.mcptt.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Measures the CPU time of a call, summed over all members, as a cluster grows. All members share the measured core.
 */
record ClusterBenchmark(Bench bench) {

    private static final int MEMBERS = 3;

    /**
     * The call rate of each member. Three members fit on one core at this rate, and each is as busy as in a smaller
     * cluster.
     */
    private static final int RATE = 250;

    private static final int PAIRS_A_MEMBER = 2000;

    void measure() {
        BenchHost host = bench.host();
        List<McpttSystem> single = List.of(bench.ours());
        warmUp(single);
        Sample alone = cost(single);
        List<Integer> blocks = Stream.generate(host::ports).limit(MEMBERS).toList();
        String names =
                blocks.stream().map(ports -> "'127.0.0.1:" + (ports + 3) + "'").collect(Collectors.joining(", "));
        List<McpttSystem> members = new ArrayList<>();
        List<Sample> costs = new ArrayList<>();
        for (int ports : blocks) {
            int first = 30_000 + 800 * members.size();
            McpttSystem member =
                    new McpttSystem(host, Load.PAIRS, ports, bench.ours().calleePort(), """
                    data: data-%d
                    media: {ports: %d-%d}
                    cluster: {listen: "127.0.0.1:%d", members: [%s], secret: for-the-benchmark-only}
                    """.formatted(
                                    ports, first, first + 799, ports + 3, names));
            members.add(member);
            bench.register(member, Load.PAIRS, 1000);
            warmUp(members);
            costs.add(cost(members));
            bench.report()
                    .growth(
                            "CPU for a call at %d a second a member: no cluster, then a cluster of %d, µs"
                                    .formatted(RATE, members.size()),
                            alone,
                            costs.get(costs.size() - 1),
                            Report.Target.atMost(2));
        }
        bench.report()
                .growth(
                        "CPU for a call with two members, then three, µs",
                        costs.get(1),
                        costs.get(2),
                        Report.Target.atMost(1));
        members.forEach(McpttSystem::stop);
    }

    /** Each process has its own JIT compiler, so the newest member is first warmed up alone. */
    private void warmUp(List<McpttSystem> members) {
        run(List.of(members.get(members.size() - 1)), 2 * RATE, bench.plan().warmUp());
        run(members, RATE, bench.plan().warmUp());
    }

    private Sample cost(List<McpttSystem> members) {
        return new Sample(IntStream.range(0, bench.plan().repeats())
                .mapToObj(round -> {
                    Trial trial = run(members, RATE, bench.plan().trial());
                    int offered = members.size() * RATE * bench.plan().trial();
                    if (trial.completed() < offered) {
                        bench.report()
                                .note("%d members completed only %d of %d calls."
                                        .formatted(members.size(), trial.completed(), offered));
                    }
                    return trial.microsPerCall();
                })
                .toList());
    }

    /**
     * Each member gets its own callers. That does not affect which members hold a user's busy marker or a call's
     * replicas.
     */
    private Trial run(List<McpttSystem> members, int rate, int seconds) {
        try (SippAgents agents = new SippAgents(bench.host(), bench.ours())) {
            DoubleSupplier cpu =
                    () -> members.stream().mapToDouble(McpttSystem::cpuSeconds).sum();
            double before = cpu.getAsDouble();
            List<SippAgents.Caller> callers = IntStream.range(0, members.size())
                    .mapToObj(n -> agents.call(
                            Load.of(rate, seconds).among(n * PAIRS_A_MEMBER, PAIRS_A_MEMBER), members.get(n)))
                    .toList();
            List<CallLog> logs = callers.stream().map(SippAgents.Caller::finish).toList();
            int completed =
                    logs.stream().mapToInt(log -> log.completed().size()).sum();
            Trial trial = new Trial(
                    logs.get(0),
                    Math.min(completed, agents.completedAtCallee(completed)),
                    cpu.getAsDouble() - before,
                    0);
            Report.progress(
                    "%d members at %d calls/s each for %d s: %d completed; %.0f us a call; the first: %s",
                    members.size(), rate, seconds, trial.completed(), trial.microsPerCall(), trial.log());
            return trial;
        }
    }
}

package org.mcptt.bench;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** Measures the CPU time, delay and allocation of a relayed packet. */
record RelayBenchmark(Bench bench) {
    private static final int TURN_SECONDS = 5;
    private static final int MANY = 1000;

    void measure() {
        String loop = bench.host().compile("forward");
        int seconds = Math.min(10, bench.plan().trial());
        if (!bench.plan().quick()) {
            Report.progress("warming the relay up");
            relayThrough(bench.ours(), MANY, seconds, TURN_SECONDS, bench.ours()::cpuSeconds);
        }
        for (int calls : bench.plan().quick() ? List.of(MANY) : List.of(300, MANY)) {
            Bench.Comparison<StreamGenerator.Result> runs = bench.alternate(system -> reportRun(
                    system.name(), calls, relayThrough(system, calls, seconds, TURN_SECONDS, system::cpuSeconds)));
            List<StreamGenerator.Result> bare = IntStream.range(
                            0, bench.plan().quick() ? 1 : bench.plan().repeats())
                    .mapToObj(round -> reportRun("The C loop", calls, bare(loop, calls, seconds)))
                    .toList();
            bench.report()
                    .compare(
                            "CPU for a relayed packet, at %d streams, µs".formatted(calls),
                            micros(runs.ours()),
                            micros(runs.theirs()),
                            Report.Target.atMost(0.7));
            bench.report().beside("C loop", "The same for a bare C loop", micros(bare));
            if (calls == MANY) {
                delays(runs, bare);
            }
        }
        if (!bench.plan().quick()) {
            StreamGenerator.Result run = relayThrough(
                    bench.ours(),
                    MANY,
                    seconds,
                    0,
                    () -> bench.ours().metric("mcptt_call_threads_allocated_bytes_total"));
            bench.report()
                    .figure(
                            "Garbage for a relayed packet, bytes; the smallest object has 16",
                            run.perPacket(),
                            Report.Target.atMost(1));
        }
    }

    private void delays(Bench.Comparison<StreamGenerator.Result> runs, List<StreamGenerator.Result> bare) {
        Sample theirs = Sample.of(runs.theirs(), run -> run.speech().p99());
        bench.report()
                .compare(
                        "Relay delay, p99 at %d streams, ms".formatted(MANY),
                        Sample.of(runs.ours(), run -> run.speech().p99()),
                        theirs,
                        Report.Target.atMost(1));
        bench.report()
                .beside(
                        "C loop",
                        "The same for a bare C loop",
                        Sample.of(bare, run -> run.speech().p99()));
        bench.report()
                .compare(
                        "Floor Request to Granted, p99, against their relay delay, ms",
                        Sample.of(runs.ours(), run -> run.grants().p99()),
                        theirs,
                        Report.Target.atMost(1));
        long unanswered =
                runs.ours().stream().mapToLong(run -> run.grants().lost()).sum();
        if (unanswered > 0) {
            bench.report().note(unanswered + " floor requests were not granted.");
        }
    }

    private static Sample micros(List<StreamGenerator.Result> runs) {
        return Sample.of(runs, run -> run.perPacket() * 1e6);
    }

    private StreamGenerator.Result reportRun(String name, int calls, StreamGenerator.Result run) {
        Report.progress(
                "%s with %d streams: %.1f us a packet, %d of %d lost; delay p50 %.2f ms, p99 %.2f ms; generator %.0f%% busy",
                name,
                calls,
                run.perPacket() * 1e6,
                run.speech().lost(),
                run.speech().sent(),
                run.speech().p50(),
                run.speech().p99(),
                100 * run.generatorBusy());
        if (run.speech().lost() != 0) {
            bench.report()
                    .note("%s lost %d of %d packets at %d streams."
                            .formatted(name, run.speech().lost(), run.speech().sent(), calls));
        }
        if (run.generatorBusy() > BenchHost.SATURATED) {
            bench.report().note("The stream generator was at its limit at %d streams.".formatted(calls));
        }
        return run;
    }

    private StreamGenerator.Result relayThrough(
            SystemUnderTest system, int calls, int seconds, int turn, DoubleSupplier gauge) {
        try (SippAgents agents = new SippAgents(bench.host(), system)) {
            SippAgents.Caller caller =
                    agents.call(Load.held(calls, calls / 500.0 + seconds + StreamGenerator.OVERHEAD_SECONDS));
            List<String> ports = StreamGenerator.portsOf(caller);
            StreamGenerator.Result result = bench.streams().play(agents.mediaPorts(), ports, seconds, turn, gauge);
            CallLog log = caller.finish();
            if (log.completed().size() < calls) {
                throw new BenchFailure(system.name() + " dropped calls with speech: " + log);
            }
            return result;
        }
    }

    private StreamGenerator.Result bare(String program, int calls, int seconds) {
        int first = bench.host().ports();
        try (ChildProcess loop = bench.host()
                .start(BenchHost.Core.MEASURED, List.of(program, String.valueOf(calls), String.valueOf(first + 4)))) {
            loop.awaitReady(() -> loop.output().lines().count() == calls);
            // The C loop has no floor control ports, so those packets go straight to the listener's port.
            return bench.streams()
                    .play(
                            first,
                            loop.output()
                                    .lines()
                                    .map(port -> port + " " + (first + 6))
                                    .toList(),
                            seconds,
                            TURN_SECONDS,
                            loop::cpuSeconds);
        }
    }
}

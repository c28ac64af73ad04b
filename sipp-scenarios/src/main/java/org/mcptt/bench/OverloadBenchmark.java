package org.mcptt.bench;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * Measures overload: twice the highest call rate alongside emergency calls and calls with speech, and cold starts under
 * load.
 */
record OverloadBenchmark(Bench bench, int highestRate) {
    private static final int ESTABLISHED = 50;
    private static final int EMERGENCY_RATE = 10;
    private static final int RECOVERY_SECONDS = 10;
    private static final int LEAD_SECONDS = 2;

    void twiceTheRate() {
        BenchHost host = bench.host();
        Report report = bench.report();
        int seconds = bench.plan().hold();
        int speech = seconds + 2 * LEAD_SECONDS;
        try (SippAgents agents = new SippAgents(host, bench.ours())) {
            SippAgents.Caller established =
                    agents.call(Load.held(ESTABLISHED, speech + StreamGenerator.OVERHEAD_SECONDS));
            List<String> ports = StreamGenerator.portsOf(established);
            int mediaPorts = agents.mediaPorts();
            CompletableFuture<StreamGenerator.Result> speaking =
                    CompletableFuture.supplyAsync(() -> bench.streams().play(mediaPorts, ports, speech, 5, () -> 0));
            BenchHost.pause(LEAD_SECONDS);

            double idle = host.loadCoreIdle();
            SippAgents.Caller flood = agents.call(Load.of(2 * highestRate, seconds));
            SippAgents.Caller emergencyCaller = agents.call(Load.emergencies(EMERGENCY_RATE, seconds));
            flood.process().endsWithin(seconds);
            double busy = 1 - (host.loadCoreIdle() - idle) / seconds;
            flood.process().endsWithin(1);
            double over = BenchHost.now();
            CallLog after = agents.call(
                            Load.of(highestRate / 2, RECOVERY_SECONDS).holding(0))
                    .finish();

            CallLog offered = flood.finish();
            CallLog emergencies = emergencyCaller.finish();
            int held = established.finish().completed().size();
            StreamGenerator.Result spoken = speaking.join();
            int others =
                    emergencies.completed().size() + held + after.completed().size();
            int completed = Math.min(
                    offered.completed().size(),
                    agents.completedAtCallee(offered.completed().size() + others) - others);
            double span = Math.max(seconds, offered.span());
            report.figure(
                    "Offered %d calls a second for %d s: completed, as a share of the highest rate"
                            .formatted(2 * highestRate, seconds),
                    completed / span / highestRate,
                    Report.Target.atLeast(0.8));
            report.figure(
                    "Meanwhile: emergency calls that did not complete, of "
                            + emergencies.load().calls(),
                    emergencies.load().calls() - emergencies.completed().size(),
                    Report.Target.atMost(0));
            report.figure(
                    "Meanwhile: established calls dropped, of " + ESTABLISHED,
                    ESTABLISHED - held,
                    Report.Target.atMost(0));
            report.figure(
                    "Afterwards: seconds until every call completes at half the highest rate",
                    lastDegradedCall(after) - over,
                    Report.Target.atMost(5));
            report.note(String.format(
                    Locale.ROOT,
                    "In overload, SIPp offered %.0f calls a second and its core was %.0f%% busy%s. Ordinary calls: %s. Emergencies: %s. Speech: %d of %d packets lost, delay p99 %.1f ms. Floor: %d of %d requests granted, p99 %.1f ms.",
                    offered.load().calls() / span,
                    100 * busy,
                    busy > BenchHost.SATURATED ? ", so the load generator was at its limit" : "",
                    offered,
                    emergencies,
                    spoken.speech().lost(),
                    spoken.speech().sent(),
                    spoken.speech().p99(),
                    spoken.grants().arrived(),
                    spoken.grants().sent(),
                    spoken.grants().p99()));
        }
    }

    /** Returns when the last refused or slow call was placed, or infinity if any call failed. */
    private static double lastDegradedCall(CallLog log) {
        double first = log.answers().stream()
                .mapToDouble(CallLog.Answer::invited)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        return log.failed() > 0
                ? Double.POSITIVE_INFINITY
                : Stream.concat(
                                log.refused().stream(),
                                log.answers().stream()
                                        .filter(answer -> answer.delayMs() > 100)
                                        .map(CallLog.Answer::invited))
                        .reduce(first, Math::max);
    }

    void coldStart() {
        bench.ours().restart();
        try (SippAgents agents = new SippAgents(bench.host(), bench.ours())) {
            double started = BenchHost.now();
            SippAgents.Caller full =
                    agents.call(Load.of(highestRate * 3 / 4, bench.plan().hold()));
            SippAgents.Caller emergencyCaller =
                    agents.call(Load.emergencies(EMERGENCY_RATE, bench.plan().hold()));
            CallLog calls = full.finish();
            bench.report()
                    .note(String.format(
                            Locale.ROOT,
                            "A cold server under %d calls a second for %d s: %s. The last refusal came after %.0f s. Emergencies: %s.",
                            calls.load().rate(),
                            bench.plan().hold(),
                            calls,
                            calls.refused().stream().reduce(started, Math::max) - started,
                            emergencyCaller.finish()));
        }
    }

    /** Registers all users at once with a cold server that has no registrations. */
    void registrationStorm() {
        int pairs = 50_000;
        int rate = 10_000;
        McpttSystem ours = bench.ours();
        ours.provision(1);
        ours.provision(pairs);
        ours.restart();
        double seconds = bench.register(pairs, rate);
        bench.report()
                .note(String.format(
                        Locale.ROOT,
                        "A cold server offered %,d registrations at %,d a second, over and over, had them all after %.0f s, and had shed %,.0f.",
                        2 * pairs,
                        rate,
                        seconds,
                        ours.metric("mcptt_requests_shed_total")));
    }
}

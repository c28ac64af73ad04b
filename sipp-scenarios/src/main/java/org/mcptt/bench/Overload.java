package org.mcptt.bench;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Twice the highest rate, beside emergencies and calls with speech; and a server that starts into its full load. */
record Overload(Bench bench, int highestRate) {
    private static final int ESTABLISHED = 50;
    private static final int EMERGENCY_RATE = 10;
    private static final int AFTERMATH = 10;
    private static final int LEAD = 2;

    void twiceTheRate() {
        Rig rig = bench.rig();
        Report report = bench.report();
        int seconds = bench.plan().hold();
        int speech = seconds + 2 * LEAD;
        try (Handsets handsets = new Handsets(rig, bench.ours())) {
            Handsets.Caller established = handsets.call(Load.held(ESTABLISHED, speech + Streams.OVERHEAD_SECONDS));
            List<String> ports = Streams.portsOf(established);
            int mediaPorts = handsets.mediaPorts();
            CompletableFuture<Streams.Result> speaking =
                    CompletableFuture.supplyAsync(() -> bench.streams().play(mediaPorts, ports, speech, 5, () -> 0));
            Rig.pause(LEAD);

            double idle = rig.loadCoreIdle();
            Handsets.Caller flood = handsets.call(Load.of(2 * highestRate, seconds));
            Handsets.Caller urgent = handsets.call(Load.emergencies(EMERGENCY_RATE, seconds));
            flood.process().endsWithin(seconds);
            double busy = 1 - (rig.loadCoreIdle() - idle) / seconds;
            flood.process().endsWithin(1);
            double over = Rig.now();
            CallLog after = handsets.call(Load.of(highestRate / 2, AFTERMATH).holding(0))
                    .finish();

            CallLog offered = flood.finish();
            CallLog emergencies = urgent.finish();
            int held = established.finish().completed().size();
            Streams.Result spoken = speaking.join();
            int others =
                    emergencies.completed().size() + held + after.completed().size();
            int completed = Math.min(
                    offered.completed().size(),
                    handsets.completedAtCallee(offered.completed().size() + others) - others);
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
                    troubleUntil(after) - over,
                    Report.Target.atMost(5));
            report.note(String.format(
                    Locale.ROOT,
                    "In overload, SIPp offered %.0f calls a second and its core was %.0f%% busy%s. Ordinary calls: %s. Emergencies: %s. Speech: %d of %d packets lost, delay p99 %.1f ms. Floor: %d of %d requests granted, p99 %.1f ms.",
                    offered.load().calls() / span,
                    100 * busy,
                    busy > Rig.SATURATED ? ", so the load generator was at its limit" : "",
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

    /** When the last call was placed that was refused or slow; never, if one got no answer at all. */
    private static double troubleUntil(CallLog log) {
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
        try (Handsets handsets = new Handsets(bench.rig(), bench.ours())) {
            double started = Rig.now();
            Handsets.Caller full =
                    handsets.call(Load.of(highestRate * 3 / 4, bench.plan().hold()));
            Handsets.Caller urgent =
                    handsets.call(Load.emergencies(EMERGENCY_RATE, bench.plan().hold()));
            CallLog calls = full.finish();
            bench.report()
                    .note(String.format(
                            Locale.ROOT,
                            "A cold server under %d calls a second for %d s: %s. The last refusal came after %.0f s. Emergencies: %s.",
                            calls.load().rate(),
                            bench.plan().hold(),
                            calls,
                            calls.refused().stream().reduce(started, Math::max) - started,
                            urgent.finish()));
        }
    }

    /** Every user at once, at a cold server that knows none of them. */
    void registrationStorm() {
        int pairs = 50_000;
        int rate = 10_000;
        Ours ours = bench.ours();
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

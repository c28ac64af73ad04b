package org.mcptt.server.simulation;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.mcptt.server.Applications;
import org.mcptt.server.admin.AdminControls;
import org.mcptt.server.admin.ServerStatus;
import org.mcptt.server.config.Config;
import org.mcptt.server.media.relay.RelayPlane;
import org.mcptt.sip.message.SeededTokens;
import org.mcptt.sip.time.Scheduler;

/**
 * The run of one seed. It starts a new server with four users, and lasts until every user has hung up or vanished and
 * the server has had time to notice.
 */
final class SimulationRun {
    private static final Duration CLEARING_TIMEOUT = Duration.ofMinutes(5);

    /** The registry's expiry sweep is the one timer that always remains. */
    private static final int PERMANENT_TIMERS = 1;

    final long seed;
    final SimulationContext context;

    private final RightsOracle oracle;
    private final InvariantChecker checker;
    private final List<SimulatedThread> threads;
    private AdminControls server;

    SimulationRun(long seed) {
        this.seed = seed;
        this.context = new SimulationContext(seed);
        this.oracle = new RightsOracle(context);
        this.checker = new InvariantChecker(
                context,
                oracle,
                id -> server.calls().find(id).orElseThrow().attempt().callId());
        boolean lags = context.random.chance(70);
        this.threads = Stream.generate(() -> new SimulatedThread(context, lags))
                .limit(1 + context.random.below(2))
                .toList();
    }

    void execute(Map<String, Config> configurations) {
        SeededTokens.during(seed, () -> {
            String choice = context.random.pick(List.copyOf(configurations.keySet()));
            context.trace(() -> choice + ", threads: " + threads.size());
            List<Handset> handsets = start(configurations.get(choice));
            context.clock.elapse(Duration.ofMillis(new Workload(context, handsets, this::reload).schedule())
                    .plus(CLEARING_TIMEOUT));
            checker.checkAtEnd();
            requireNothingLeft();
        });
    }

    private List<Handset> start(Config config) {
        int strictness = context.random.pick(List.of(0, 3, 10, 20));
        UserProfile.NAMES.forEach(name -> oracle.provision(UserProfile.random(name, strictness, context.random)));
        config.directory().replaceWith(UserProfile.directory(oracle.profiles()));
        SimulatedCore core = new SimulatedCore(checker, threads.get(0));
        MediaNetwork media = new MediaNetwork(context, checker);
        RelayPlane relays = new RelayPlane(
                config.relay().value(),
                SimulatedThread.class::cast,
                address -> media,
                (callId, local) -> Optional.empty());
        server = Applications.start(config, core, List.<Scheduler>copyOf(threads), relays, checker::onRecord);
        return UserProfile.NAMES.stream()
                .map(name -> new Handset(name, context, checker, core, media))
                .toList();
    }

    private void reload(String name) {
        oracle.provision(oracle.profiles().get(UserProfile.NAMES.indexOf(name)).withRandomChange(context.random));
        server.userReload().replace(UserProfile.directory(oracle.profiles()), context.clock.now());
    }

    private void requireNothingLeft() {
        ServerStatus status = server.status().get();
        Map<String, Integer> left = new TreeMap<>(Map.of(
                "calls", status.calls(),
                "busy users", status.busyUsers(),
                "sessions", status.sessions(),
                "dialogs", status.dialogs(),
                "transactions", status.transactions(),
                "ports", status.mediaPorts(),
                "timers", threads.stream().mapToInt(SimulatedThread::timers).sum() - PERMANENT_TIMERS));
        left.values().removeIf(count -> count == 0);
        context.require(left.isEmpty(), Rule.REMAINS, () -> "left over: " + left);
    }

    boolean hasFailed() {
        return !context.violations.isEmpty();
    }

    /** Returns the call flow, followed by any violations and the command that replays them. */
    String report() {
        StringBuilder report = new StringBuilder(context.flow());
        context.violations.forEach((rule, what) ->
                report.append("seed %d breaks the rule that %s:\n  %s\n".formatted(seed, rule.text, what)));
        return report + (hasFailed() ? "To replay it: ./mcptt simulate --seed " + seed + "\n" : "");
    }
}

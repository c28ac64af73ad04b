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

/** One seed: a new server and four users, until they have all hung up or vanished and the server has had time to notice. */
final class Run {
    private static final Duration CLEARING_TIMEOUT = Duration.ofMinutes(5);

    /** The registry's sweep. */
    private static final int STANDING_TIMERS = 1;

    final long seed;
    final World world;

    private final DecisionTable table;
    private final Witness witness;
    private final List<Lane> lanes;
    private AdminControls server;

    Run(long seed) {
        this.seed = seed;
        this.world = new World(seed);
        this.table = new DecisionTable(world);
        this.witness = new Witness(
                world,
                table,
                id -> server.calls().find(id).orElseThrow().attempt().callId());
        boolean lags = world.dice.chance(70);
        this.lanes = Stream.generate(() -> new Lane(world, lags))
                .limit(1 + world.dice.below(2))
                .toList();
    }

    void play(Map<String, Config> configurations) {
        SeededTokens.during(seed, () -> {
            String choice = world.dice.pick(List.copyOf(configurations.keySet()));
            world.note(() -> choice + ", threads: " + lanes.size());
            List<Handset> handsets = start(configurations.get(choice));
            world.clock.elapse(Duration.ofMillis(new Script(world, handsets, this::reload).schedule())
                    .plus(CLEARING_TIMEOUT));
            witness.close();
            requireNothingLeft();
        });
    }

    private List<Handset> start(Config config) {
        int strictness = world.dice.pick(List.of(0, 3, 10, 20));
        Profile.NAMES.forEach(name -> table.provision(Profile.draw(name, strictness, world.dice)));
        config.directory().replaceWith(Profile.directory(table.profiles()));
        Core core = new Core(witness, lanes.get(0));
        MediaNetwork media = new MediaNetwork(world, witness);
        RelayPlane relays = new RelayPlane(
                config.relay().value(), Lane.class::cast, address -> media, (callId, local) -> Optional.empty());
        server = Applications.start(config, core, List.<Scheduler>copyOf(lanes), relays, witness::recorded);
        return Profile.NAMES.stream()
                .map(name -> new Handset(name, world, witness, core, media))
                .toList();
    }

    private void reload(String name) {
        table.provision(table.profiles().get(Profile.NAMES.indexOf(name)).changed(world.dice));
        server.userReload().replace(Profile.directory(table.profiles()), world.clock.now());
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
                "timers", lanes.stream().mapToInt(Lane::timers).sum() - STANDING_TIMERS));
        left.values().removeIf(count -> count == 0);
        world.require(left.isEmpty(), Rule.REMAINS, () -> "left over: " + left);
    }

    boolean hasFailed() {
        return !world.breaches.isEmpty();
    }

    /** The call flow, and then what was broken and how to see it again. */
    String report() {
        StringBuilder report = new StringBuilder(world.flow());
        world.breaches.forEach((rule, what) ->
                report.append("seed %d breaks the rule that %s:\n  %s\n".formatted(seed, rule.text, what)));
        return report + (hasFailed() ? "To replay it: ./mcptt simulate --seed " + seed + "\n" : "");
    }
}

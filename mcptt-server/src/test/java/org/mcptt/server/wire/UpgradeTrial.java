package org.mcptt.server.wire;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * A rolling upgrade of three members from a release to this checkout, with speech in every call. It needs the built
 * release, so only {@code scripts/upgrade-trial} runs it.
 */
class UpgradeTrial {

    private static final int CALLS = Integer.getInteger("calls", 9);

    /** A member that has just started has no calls, so further calls are made until it has this many. */
    private static final int MIN_MOVED = Math.max(2, CALLS / 10);

    private static final int MAX_CALLS = 3 * CALLS + 200;

    /** Runs {@code server --config FILE} with the launcher that FILE.launcher names, or else with the release's. */
    private static final String CHOOSE_LAUNCHER = "exec \"$(cat \"$3.launcher\" 2>/dev/null || echo \"$0\")\" \"$@\"";

    @RegisterExtension
    final Site site = new Site();

    private final Path oldBuild =
            Path.of(requireNonNull(System.getProperty("release"), "run scripts/upgrade-trial"), "mcptt");
    private final Path newBuild = Tools.HOME.resolve("mcptt");
    private ClusterSite cluster;
    private Conversations talk;

    @AfterEach
    void keepLogs() {
        if (cluster != null) {
            cluster.hosts.forEach(host -> Tools.write(
                    Tools.HOME.resolve("target/upgrade-trial/" + host.address + ".log"),
                    host.log().collect(Collectors.joining("\n", "", "\n"))));
        }
    }

    @Test
    @Timeout(value = 15, unit = TimeUnit.MINUTES)
    void noCallIsLost() {
        cluster = new ClusterSite(site, 2 * MAX_CALLS, List.of("sh", "-c", CHOOSE_LAUNCHER, oldBuild.toString()));
        talk = site.own(new Conversations(cluster.core()));
        IntStream.range(0, CALLS).forEach(number -> talk.add());
        talk.settle(0);
        ClusterSite.Host first = cluster.hosts.get(0);
        ClusterSite.Host second = cluster.hosts.get(1);
        ClusterSite.Host third = cluster.hosts.get(2);

        drain(first, "old to old");
        start(first, newBuild);
        // The other two are old, so every call of the first must go to an old member.
        drain(first, "new to old");
        start(first, newBuild);
        kill(first, "new to old");
        start(first, newBuild);

        drain(second, "old to either");
        start(second, newBuild);

        // The other two are new, so every call of the third must go to a new member.
        kill(third, "old to new");
        start(third, oldBuild);
        drain(third, "old to new");
        start(third, newBuild);

        talk.hangUp();
        Tools.eventually(() -> assertThat(
                        cluster.hosts.stream().flatMap(ClusterSite.Host::log).filter(line -> line.contains(" hung up")))
                .hasSize(talk.count()));
        assertThat(cluster.hosts.stream().flatMap(ClusterSite.Host::log))
                .noneMatch(line -> line.contains(" ERROR ") || line.contains(" failed "));
        System.out.println("upgrade: all " + talk.count() + " calls lasted until a party hung up");
    }

    private void drain(ClusterSite.Host host, String direction) {
        int calls = load(host);
        host.process().terminate();
        assertThat(host.process().finish().exit()).isZero();
        report("SIGTERM, " + direction, calls);
    }

    private void kill(ClusterSite.Host host, String direction) {
        int calls = load(host);
        host.process().kill();
        report("SIGKILL, " + direction, calls);
    }

    private void start(ClusterSite.Host host, Path launcher) {
        String configuration = "config/cluster/node" + (cluster.hosts.indexOf(host) + 1) + ".yaml";
        Tools.write(site.folder().resolve(configuration + ".launcher"), launcher.toString());
        host.launch();
        host.awaitReady();
        assertThat(ProcessHandle.current().children().flatMap(child -> child.info().commandLine().stream()))
                .as("the build that the member runs")
                .anyMatch(line ->
                        line.contains(configuration) && line.contains("-Dmcptt.home=" + launcher.getParent() + " "));
        cluster.awaitWhole();
        talk.settle(0);
    }

    /** Makes sure that the member has calls and that all members agree on the state, and returns its number of calls. */
    private int load(ClusterSite.Host host) {
        while (host.calls() < MIN_MOVED) {
            assertThat(talk.count())
                    .as("calls made, too few of them on %s", host.address)
                    .isLessThan(MAX_CALLS);
            talk.add();
            talk.settle(0);
        }
        // A call is replicated just after its answer, and the member's next report of its calls comes later than that.
        Tools.eventually(() -> cluster.hosts.forEach(any -> {
            JsonNode view = any.admin().get("/api/cluster");
            assertThat(view.findValues("calls").stream()
                            .mapToInt(JsonNode::asInt)
                            .sum())
                    .isEqualTo(talk.count());
            assertThat(view.findValuesAsText("users").stream().distinct())
                    .as("the members' digests of their users")
                    .hasSize(1);
            assertThat(any.admin().get("/api/status").path("registeredUsers").asInt())
                    .isEqualTo(2 * talk.count());
        }));
        return host.calls();
    }

    private void report(String what, int moves) {
        System.out.println("upgrade: " + what + ", of " + talk.count() + " calls: " + talk.settle(moves));
    }
}

package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Three real members behind Kamailio, with speech in every call. {@code scripts/cluster-trial} runs it at full size. */
class FailoverTest {

    private static final int CALLS = Integer.getInteger("calls", 9);
    private static final boolean TRIAL = System.getProperty("calls") != null;

    @RegisterExtension
    final Site site = new Site();

    private ClusterSite cluster;
    private Conversations talk;

    /** The members' logs go with the folder, so a trial keeps a copy. */
    @AfterEach
    void keepLogs() {
        if (TRIAL && cluster != null) {
            cluster.hosts.forEach(host -> Tools.write(
                    Tools.HOME.resolve("target/cluster-trial/" + host.address + ".log"),
                    host.log().collect(Collectors.joining("\n", "", "\n"))));
        }
    }

    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void noEstablishedCallIsLost() {
        cluster = new ClusterSite(
                site,
                2 * CALLS + 100,
                TRIAL ? List.of(Tools.HOME.resolve("mcptt").toString()) : Tools.java("org.mcptt.server.cli.Main"));
        talk = site.own(new Conversations(cluster.core()));
        IntStream.range(0, CALLS).forEach(number -> talk.add());
        talk.settle(0);
        assertThat(busiest().admin().get("/api/calls?limit=1000").findValuesAsText("member"))
                .hasSize(CALLS);

        ClusterSite.Host killed = kill();
        assertThat(cluster.hosts.stream().filter(host -> host.process().isAlive()))
                .allSatisfy(host -> Tools.eventually(
                        () -> assertThat(host.admin().ask("GET /metrics").body())
                                .contains(
                                        "mcptt_cluster_members{state=\"missing\"} 1.0",
                                        "mcptt_cluster_calls_active " + talk.count() + ".0")));
        if (TRIAL) {
            restart(killed);
            freeze();
            cluster.hosts.forEach(this::upgrade);
            partition();
        }

        talk.hangUp();
        Tools.eventually(() -> assertThat(
                        cluster.hosts.stream().flatMap(ClusterSite.Host::log).filter(line -> line.contains(" hung up")))
                .hasSize(talk.count()));
        assertThat(cluster.hosts.stream().flatMap(ClusterSite.Host::log))
                .noneMatch(line -> line.contains(" ERROR ") || line.contains(" failed "));
    }

    private ClusterSite.Host busiest() {
        return Collections.max(cluster.hosts, Comparator.comparing(ClusterSite.Host::calls));
    }

    private void report(String what, int moves) {
        System.out.println("failover: " + what + ", of " + talk.count() + " calls: " + talk.settle(moves));
    }

    private ClusterSite.Host kill() {
        ClusterSite.Host host = busiest();
        int calls = host.calls();
        // A call's copy follows its answer by a moment, and the member's next greeting is later than that.
        Tools.eventually(() ->
                cluster.hosts.forEach(any -> assertThat(any.admin().get("/api/cluster").findValues("calls").stream()
                                .mapToInt(JsonNode::asInt)
                                .sum())
                        .isEqualTo(CALLS)));
        List<Runnable> later = Stream.generate(talk::prepare).limit(3).toList();
        host.process().kill();
        // The core has yet to find out, and offers the dead member some of these calls and registrations.
        later.forEach(Runnable::run);
        talk.add();
        report("SIGKILL", calls);
        return host;
    }

    private void restart(ClusterSite.Host host) {
        host.launch();
        host.awaitReady();
        cluster.awaitWhole();
        report("a member starts", 0);
    }

    private void freeze() {
        ClusterSite.Host host = busiest();
        int calls = host.calls();
        Runnable later = talk.prepare();
        host.process().signal("STOP");
        later.run();
        report("SIGSTOP", calls);
        host.process().signal("CONT");
        Tools.eventually(() -> assertThat(host.calls()).isZero());
        cluster.awaitWhole();
        report("SIGCONT", 0);
    }

    private void upgrade(ClusterSite.Host host) {
        int calls = host.calls();
        host.process().terminate();
        assertThat(host.process().finish().exit()).isZero();
        report("SIGTERM", calls);
        restart(host);
    }

    /** Only the members' own port is cut, so both sides still reach the core and the handsets. */
    private void partition() {
        assertThat(Tools.run(site.folder(), List.of("ip", "-brief", "link", "show", "up"))
                        .output()
                        .lines())
                .as("the interfaces of a network namespace made for this")
                .singleElement()
                .asString()
                .startsWith("lo ");
        ClusterSite.Host host = busiest();
        int calls = host.calls();
        // Neither side would know of a user who registered on the other.
        List<Runnable> later = Stream.generate(talk::prepare).limit(24).toList();
        String rule = "ip %saddr %s tcp %sport %d drop;";
        nft("table inet cut { chain in { type filter hook input priority 0; "
                + Stream.of("s", "d")
                        .flatMap(side -> Stream.of("s", "d")
                                .map(end -> rule.formatted(side, host.address, end, cluster.clusterPort)))
                        .collect(Collectors.joining(" "))
                + " }; }");
        report("partition", calls);
        Tools.eventually(() -> assertThat(host.calls()).isZero());
        later.forEach(Runnable::run);
        assertThat(host.calls()).as("new calls on the smaller side").isStrictlyBetween(0, later.size());
        report("new calls on both sides", 0);
        cluster.hosts.forEach(any -> assertThat(any.admin().get("/api/cluster").findValuesAsText("state"))
                .as("the sides are still apart")
                .filteredOn("serving"::equals)
                .hasSize(any.equals(host) ? 1 : 2));
        nft("delete table inet cut");
        cluster.awaitWhole();
        Tools.eventually(() -> cluster.hosts.forEach(any -> assertThat(
                        any.admin().get("/api/status").path("registeredUsers").asInt())
                .isEqualTo(2 * talk.count())));
        report("healed", 0);
    }

    private void nft(String commands) {
        Tools.Result result = Tools.run(site.folder(), List.of("nft", commands));
        assertThat(result.exit()).as(result.output()).isZero();
    }
}

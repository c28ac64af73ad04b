package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.mcptt.server.admin.ServerStatus;
import org.mcptt.server.cdr.CallLog;
import org.mcptt.server.cluster.ClusterSettings;
import org.mcptt.server.cluster.ClusterStatus;
import org.mcptt.server.cluster.failover.ClusterNode;
import org.mcptt.server.cluster.failover.Grid;
import org.mcptt.server.support.Table;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.transport.Addresses;

/**
 * A {@link ServiceLab} with three cluster members, a, b and c, on a fake data grid. After each test it checks that the
 * running members have released everything.
 */
abstract class ClusterLab extends ServiceLab {

    static final String ICE =
            "a=ice-ufrag:abcd\na=ice-pwd:0123456789012345678901\na=candidate:1 1 UDP 1 127.0.0.7 4000 typ host\n";
    static final String SESSION = OFFER.replace("m=app", ICE + "m=app");

    final FakeGrids grids = new FakeGrids(clock);
    final Host a = new Host(1);
    final Host b = new Host(11);
    final Host c = new Host(12);
    List<Host> hosts = List.of(a, b, c);
    private String sections;

    /** The machine of one member. Its disk survives a restart of the process. */
    final class Host {

        final String address;
        final String point;
        final Tables disk = new Tables(new FakeTable<>(), new FakeTable<>(), new FakeTable<>());
        final Map<String, Table<Long>> timestamps = new HashMap<>();
        FakeMediaPlane media;
        FakeProcess process;
        FakeGrids.Member grid;
        ClusterNode node;
        Application service;

        Host(int number) {
            address = "127.0.0." + number;
            point = "udp://" + address + ":5060";
        }

        void start() {
            media = new FakeMediaPlane();
            process = new FakeProcess(clock);
            grid = grids.join(process);
            node = new ClusterNode(
                    new ClusterSettings(name(), hosts.stream().map(Host::name).toList(), ""),
                    "test",
                    grid,
                    process,
                    process);
            service = new Application(
                    configure(point, sections),
                    internet.host(point),
                    List.of(process),
                    media,
                    disk.sharedBy(node, table -> timestamps.computeIfAbsent(table, first -> new FakeTable<>())),
                    node.cluster(),
                    record -> log.add(CallLog.line(record)));
            node.start(service);
            clock.elapseSeconds(1);
        }

        InetSocketAddress name() {
            return new InetSocketAddress(Addresses.parse(address), 7800);
        }

        /** Kills the member, after giving it time to replicate its state. */
        void kill() {
            freeze();
            internet.unplug(point);
            grids.isolate(grid, false);
            clock.settle();
        }

        void freeze() {
            clock.elapseSeconds(0.1);
            process.pause();
        }

        ServerStatus status() {
            return service.status();
        }

        ClusterStatus clusterStatus() {
            return node.cluster().status();
        }
    }

    @Override
    void boot(String rest) {
        sections = rest;
        hosts.forEach(Host::start);
        application = a.service;
        clock.elapseSeconds(10);
    }

    /** Makes the core and the partner send to this member from now on. */
    void routeTo(Host host) {
        Stream.of(callers, callees, partner).forEach(peer -> peer.talkingTo(host.point));
    }

    /** Returns the member that a request or response names in its Contact. */
    Host senderOf(SipMessage message) {
        String host = message.contact().orElseThrow().uri().host();
        return hosts.stream()
                .filter(one -> one.address.equals(host))
                .findFirst()
                .orElseThrow();
    }

    /** Accepts a takeover's re-INVITE on both legs, routes the core to the new owner, and returns that member. */
    Host expectTakeover() {
        Host newOwner = senderOf(expectReinvite(callers, OFFER));
        assertThat(senderOf(expectReinvite(callees, ANSWER))).isSameAs(newOwner);
        routeTo(newOwner);
        return newOwner;
    }

    Stream<Host> runningHosts() {
        return hosts.stream().filter(host -> !host.process.isPaused());
    }

    List<Integer> calls() {
        return runningHosts().map(host -> host.status().calls()).toList();
    }

    @Override
    @AfterEach
    void assertNothingIsLeft() {
        runningHosts().forEach(host -> host.service.close());
        clock.elapseSeconds(140);
        runningHosts()
                .forEach(host -> assertThat(host.status())
                        .as(host.address)
                        .extracting(
                                ServerStatus::calls,
                                ServerStatus::busyUsers,
                                ServerStatus::mediaPorts,
                                ServerStatus::transactions,
                                ServerStatus::dialogs)
                        .containsOnly(0));
        assertThat(grids.entries(Grid.Kind.REPLICAS)).as("replicas in the grid").isEmpty();
    }
}

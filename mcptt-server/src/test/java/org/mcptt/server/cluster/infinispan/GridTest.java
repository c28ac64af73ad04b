package org.mcptt.server.cluster.infinispan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.mcptt.server.cluster.ClusterSettings;
import org.mcptt.server.cluster.failover.Grid;
import org.mcptt.server.cluster.failover.GridWrite;
import org.mcptt.server.cluster.failover.Writes;
import org.mcptt.server.support.Futures;
import org.mcptt.server.wire.Ports;
import org.mcptt.server.wire.Tools;
import org.mcptt.sip.transport.Addresses;

/** Tests real Infinispan grids, which run in one process on the loopback interface. */
class GridTest {

    private static final String SECRET = "shared-by-all-members";
    private static final int KEYS = 40;
    private static final int ROUNDS = 20;

    private final List<AutoCloseable> owned = new ArrayList<>();

    private static InetSocketAddress free() {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), Ports.free("127.0.0.1"));
    }

    private Grid join(InetSocketAddress listen, InetSocketAddress other, String secret, int version)
            throws IOException {
        Grid grid = InfinispanGrid.join(new ClusterSettings(listen, List.of(other), secret), "example.org", version);
        owned.add(grid);
        return grid;
    }

    @AfterEach
    void close() throws Exception {
        for (AutoCloseable each : owned) {
            each.close();
        }
    }

    /** Neither of the two that try to join is in the first member's configured list. */
    @Test
    void aWrongSecretOrVersionCannotJoinAndBothSidesSayWhy() throws IOException {
        InetSocketAddress address = free();
        Grid first = join(address, address, SECRET, 1);
        Grid stranger = join(free(), address, "another secret", 1);
        Grid later = join(free(), address, SECRET, 2);

        Tools.eventually(() -> {
            assertThat(stranger.joinFailures())
                    .singleElement()
                    .asString()
                    .contains(Addresses.text(address), "cluster.secret");
            assertThat(later.joinFailures())
                    .singleElement()
                    .asString()
                    .contains("speaks version 1", "this member version 2");
            assertThat(first.joinFailures())
                    .hasSize(2)
                    .anyMatch(why -> why.contains("cluster.secret"))
                    .anyMatch(why -> why.contains("speaks version 2"));
        });
        assertThat(List.of(first, stranger, later))
                .allSatisfy(grid -> assertThat(grid.members()).containsExactly(grid.self()));
        assertThatThrownBy(() -> join(address, address, SECRET, 1))
                .hasMessageContaining("cannot listen on " + Addresses.text(address));
    }

    /** A batch that spans several primary owners holds the locks on one while it waits for another's. */
    @Test
    void batchesOfTheSameKeysFromTwoMembersDoNotDeadlock() throws IOException {
        InetSocketAddress address = free();
        List<Grid> grids = List.of(join(address, address, SECRET, 1), join(free(), address, SECRET, 1));
        Tools.eventually(() -> grids.forEach(grid -> assertThat(grid.members()).hasSize(2)));

        for (Grid.Kind kind : Grid.Kind.values()) {
            for (int round = 1; round <= ROUNDS; round++) {
                Map<String, GridWrite> batch = batch(round);
                assertThat(Futures.allOf(grids.stream()
                                .map(grid -> grid.map(kind).writeAll(batch))
                                .toList()))
                        .as("%s, round %d", kind, round)
                        .succeedsWithin(Tools.TIMEOUT);
            }
            Map<String, Long> stamps = new HashMap<>();
            grids.forEach(grid -> grid.map(kind).forEach((key, entry) -> stamps.merge(key, entry.stamp(), Math::max)));
            assertThat(stamps.values()).hasSize(KEYS).containsOnly((long) ROUNDS);
        }
    }

    private static Map<String, GridWrite> batch(long stamp) {
        return IntStream.range(0, KEYS)
                .boxed()
                .collect(Collectors.toMap(number -> "key" + number, number -> Writes.newer(stamp)));
    }
}

package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.mcptt.server.cluster.Cluster;
import org.mcptt.server.cluster.ClusterPeers;
import org.mcptt.server.cluster.wire.WireCodec;

/** A shared table's name is the prefix of its keys in the grid, so every release must use the same names. */
class SharedTableNamesTest extends ClusterLab {

    @Test
    void theTablesThatAreStoredHaveTheReleasesNames() {
        startServices();
        assertThat(a.timestamps).containsKeys("enrolments", "holders", "forwarding");
    }

    @Test
    void theTablesInMemoryHaveTheReleasesNamesAndMessages() {
        startServices();
        Map<Object, String> messages = new HashMap<>();
        ClusterPeers recording = (ClusterPeers) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {ClusterPeers.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("table")) {
                        messages.put(arguments[0], WireCodec.nameOf((Class<?>) arguments[1]));
                    }
                    return method.invoke(Cluster.NONE.peers(), arguments);
                });
        String point = "udp://127.0.0.20:5060";
        new Application(
                        configure(point, CORE),
                        internet.host(point),
                        List.of(clock),
                        new FakeMediaPlane(),
                        new Tables(new FakeTable<>(), new FakeTable<>(), new FakeTable<>()),
                        new Cluster(
                                recording,
                                Cluster.NONE.replication(),
                                Cluster.NONE.busyMarkers(),
                                Cluster.NONE.status()),
                        record -> {})
                .close();

        assertThat(messages)
                .containsAllEntriesOf(Map.of(
                        "alias-reports", "ActivationsReport",
                        "alias-tags", "AliasPublishHandlerTags",
                        "forwardings", "PermitsPermit",
                        "transfers", "PermitsPermit"));
    }
}

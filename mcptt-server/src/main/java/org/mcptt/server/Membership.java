package org.mcptt.server;

import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.mcptt.server.cluster.Cluster;
import org.mcptt.server.cluster.ClusterSettings;
import org.mcptt.server.cluster.failover.ClusterNode;
import org.mcptt.server.cluster.infinispan.InfinispanGrid;
import org.mcptt.server.config.Located;
import org.mcptt.server.store.Store;
import org.mcptt.sip.netty.EventLoops;

/**
 * Makes this server a member of a cluster: it joins the data grid, owns the cluster's threads, and leaves on close. If
 * the configuration has no {@code cluster:} section, neither this class nor the cluster's implementation is loaded.
 */
final class Membership implements AutoCloseable {

    private static final Duration LEAVE_TIMEOUT = Duration.ofSeconds(3);

    private final EventLoops loop = new EventLoops("cluster", 1);
    private final ExecutorService background = Executors.newFixedThreadPool(2, task -> {
        Thread thread = new Thread(task, "cluster-chores");
        thread.setDaemon(true);
        return thread;
    });
    private final ClusterNode node;

    /** Joins the cluster. Throws an {@link InputException} if the cluster's port cannot be opened. */
    Membership(Located<ClusterSettings> settings, String domain) {
        try {
            node = new ClusterNode(
                    settings.value(),
                    Objects.toString(Membership.class.getPackage().getImplementationVersion(), "unpackaged"),
                    InfinispanGrid.join(settings.value(), domain),
                    loop.schedulers().get(0),
                    background);
        } catch (IOException e) {
            loop.close();
            throw settings.location()
                    .error(String.valueOf(e.getMessage()).replace("Address already in use", "the port is in use"));
        }
    }

    Cluster cluster() {
        return node.cluster();
    }

    /** Returns the tables, replicated to the other members. */
    Tables share(Tables tables, Store store) {
        return tables.sharedBy(node, store::timestamps);
    }

    void start(Application application) {
        node.start(application);
    }

    @Override
    public void close() {
        node.leave()
                .thenRun(() -> {})
                .completeOnTimeout(null, LEAVE_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        node.close();
        loop.close();
        background.shutdownNow();
    }
}

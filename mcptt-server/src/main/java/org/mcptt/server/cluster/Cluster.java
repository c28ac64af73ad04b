package org.mcptt.server.cluster;

/** Bundles the cluster services that the rest of the server uses. {@link #NONE} stands for a single node. */
public record Cluster(ClusterPeers peers, Replication replication, BusyMarkers busyMarkers, ClusterStatus status) {

    public static final Cluster NONE =
            new Cluster(SingleNode.INSTANCE, SingleNode.INSTANCE, SingleNode.INSTANCE, SingleNode.INSTANCE);
}

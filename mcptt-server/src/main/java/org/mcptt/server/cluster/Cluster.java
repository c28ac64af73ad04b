package org.mcptt.server.cluster;

/** The other members, as far as the service needs them. */
public record Cluster(ClusterPeers peers, Replication replication, BusyMarkers busyMarkers, ClusterStatus status) {

    public static final Cluster NONE =
            new Cluster(SingleNode.INSTANCE, SingleNode.INSTANCE, SingleNode.INSTANCE, SingleNode.INSTANCE);
}

package org.mcptt.server.cluster;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.identity.profile.UserDirectory;

/** Reports the state of the cluster to the operator, and passes on drains and user reloads. Thread-safe. */
public interface ClusterStatus {

    /**
     * The numbers of calls that this member has taken over, migrated to others in a drain, and lost after a pause or a
     * partition, since it started.
     */
    record Counts(long takenOver, long handedOver, long lost) {}

    /** Returns all members, with this one first. The list is empty without a cluster. */
    List<Member> members();

    Counts counts();

    /** Describes each problem that the operator should fix. */
    List<String> problems();

    /** Returns whether this member is the leader, which runs the tasks that one member does for the whole cluster. */
    boolean isLeader();

    /**
     * Announces that the users have been reloaded. Completes with whether a majority of the members is present, and all
     * those present have the same users.
     */
    CompletableFuture<Boolean> usersChanged(UserDirectory users);

    /** Starts or stops a drain, in which this member migrates its sessions to the others and takes over none. */
    void draining(boolean draining);

    /** Returns whether a drain still has sessions to migrate, or a migration has not finished yet. */
    boolean isMigrating();
}

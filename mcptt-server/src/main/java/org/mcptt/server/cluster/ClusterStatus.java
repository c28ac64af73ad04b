package org.mcptt.server.cluster;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.identity.profile.UserDirectory;

/** The cluster as an operator sees it. For all threads. */
public interface ClusterStatus {

    /** Since this member started. */
    record Counts(long takenOver, long handedOver, long lost) {}

    /** This one first. Empty without a cluster. */
    List<Member> members();

    Counts counts();

    /** What the operator should put right. */
    List<String> problems();

    /** Whether it falls to this member to do what one should do for all. */
    boolean isLeader();

    /** Completes with whether most members are present, and all of those have these users. */
    CompletableFuture<Boolean> usersChanged(UserDirectory users);

    /** While draining, a member hands over what it can, and takes nothing. */
    void draining(boolean draining);

    /** Whether something that another member could have is still here, or on its way. */
    boolean isMigrating();
}

package org.mcptt.server.admin;

import java.time.Instant;
import java.util.function.Supplier;
import org.mcptt.server.call.Calls;
import org.mcptt.server.cluster.ClusterStatus;
import org.mcptt.server.identity.profile.UserDirectory;

/** The parts of a running server that the admin API reads and controls. All of them are thread-safe. */
public record AdminControls(
        Supplier<Instant> clock,
        Supplier<ServerStatus> status,
        UserDirectory directory,
        UserAdmin users,
        Calls calls,
        CallDryRun dryRun,
        UserReload userReload,
        Drain drain,
        ClusterStatus clusterStatus,
        ClusterCalls clusterCalls) {}

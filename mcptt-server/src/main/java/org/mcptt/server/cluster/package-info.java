/**
 * Defines the interfaces through which the rest of the server uses the cluster. Without a cluster, {@link SingleNode}
 * implements them and does nothing.
 *
 * <p>Each established call, pre-established session and subscription is {@link Recoverable}. One member owns it, and
 * {@link Replication} keeps replicas of it in the data grid. When that member fails, a call is taken over in three
 * steps:
 *
 * <ol>
 *   <li>{@code failover.ClusterNode} learns of the failure from a new membership view.
 *   <li>{@code failover.Takeover} claims the call on one of the surviving members.
 *   <li>{@code sip.leg.CallResumer} rebuilds the call from its replica, and sends both parties a re-INVITE.
 * </ol>
 *
 * <p>The subpackage {@code failover} has the cluster's logic and describes these steps in full. {@code infinispan}
 * implements the data grid, and {@code wire} encodes what the members exchange.
 */
@NullMarked
package org.mcptt.server.cluster;

import org.jspecify.annotations.NullMarked;

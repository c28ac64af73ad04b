/**
 * Implements membership, replication, failover and split-brain resolution on a data {@link Grid}. {@link ClusterNode}
 * creates the parts and connects them.
 *
 * <p>Here a <em>session</em> is anything that can be taken over: an established call, a pre-established session or a
 * subscription. Its <em>epoch</em> counts its changes of owner and serves as a fencing token. An <em>orphan</em> is a
 * session whose owner has failed or has released it. The <em>cluster thread</em> is the one thread on which this
 * package's timers and decisions run.
 *
 * <p>A call survives the failure of its member as follows:
 *
 * <ol>
 *   <li>While the call is up, {@link SessionReplicator} writes its {@link ReplicaRecord} to the grid.
 *   <li>JGroups detects the failure (see {@code infinispan.Channel} for the timeouts) and installs a new view.
 *       {@link ClusterNode} receives it, and updates the {@link MembershipView}, which decides the quorum.
 *   <li>On each survivor, {@link Takeover} asks every member's {@link OrphanScanner} for its share of the orphans.
 *   <li>{@link Takeover} claims the call with an atomic write of the next epoch, which only one member can win.
 *   <li>{@link SessionReplicator#resume} passes the replica to {@code sip.leg.CallResumer}, which opens new media ports
 *       and sends both parties a re-INVITE.
 * </ol>
 *
 * <p>{@link DrainMigration} moves calls by the same path before a planned stop. {@link SplitBrainResolver} finds out
 * which calls a member still owns after a pause or a partition. {@link SharedTable} replicates registrations and the
 * other tables.
 */
@NullMarked
package org.mcptt.server.cluster.failover;

import org.jspecify.annotations.NullMarked;

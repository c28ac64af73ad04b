/**
 * Implements membership, replication, the takeover of calls after a failure, and split-brain resolution, on a {@link Grid}.
 */
@NullMarked
package org.mcptt.server.cluster.failover;

import org.jspecify.annotations.NullMarked;

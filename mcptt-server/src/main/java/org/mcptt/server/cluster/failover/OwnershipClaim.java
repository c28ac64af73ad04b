package org.mcptt.server.cluster.failover;

import org.mcptt.server.support.WireName;

/** Names a session, and the epoch at which a member became its owner. */
@WireName("Claim")
record OwnershipClaim(String key, long epoch) {}

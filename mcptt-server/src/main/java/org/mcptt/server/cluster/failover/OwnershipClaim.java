package org.mcptt.server.cluster.failover;

import org.mcptt.server.support.WireName;

/** A charge, and how often it had changed hands when a member came to have it. */
@WireName("Claim")
record OwnershipClaim(String key, long epoch) {}

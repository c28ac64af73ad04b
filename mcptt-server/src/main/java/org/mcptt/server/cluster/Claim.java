package org.mcptt.server.cluster;

import org.mcptt.server.state.WireName;

/** A charge, and how often it had changed hands when a member came to have it. */
@WireName("Claim")
record Claim(String key, long epoch) {}

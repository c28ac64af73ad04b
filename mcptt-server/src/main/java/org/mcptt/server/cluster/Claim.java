package org.mcptt.server.cluster;

/** A charge, and how often it had changed hands when a member came to have it. */
record Claim(String key, long epoch) {}

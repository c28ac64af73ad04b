package org.mcptt.client.offnetwork;

import org.mcptt.client.offnetwork.discovery.Neighbourhood;

/** All that a handset needs for direct mode. MCPTT IDs are addresses of record. */
public record DirectSetup(String user, Profile profile, Neighbourhood neighbourhood) {}

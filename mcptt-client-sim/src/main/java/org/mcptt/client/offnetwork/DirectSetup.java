package org.mcptt.client.offnetwork;

import org.mcptt.client.offnetwork.discovery.Neighbourhood;

/**
 * Holds a handset's configuration for direct mode. Its MCPTT IDs are in address-of-record form.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public record DirectSetup(String user, Profile profile, Neighbourhood neighbourhood) {}

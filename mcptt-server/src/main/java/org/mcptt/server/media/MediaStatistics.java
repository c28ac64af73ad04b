package org.mcptt.server.media;

import org.mcptt.floor.relay.Reception;
import org.mcptt.floor.relay.RelayStatistics;

/**
 * How a call's media have gone so far.
 *
 * @param holderId who has the floor; empty if nobody has, or if a partner runs it
 */
public record MediaStatistics(RelayStatistics relay, Reception fromCaller, Reception fromCallee, String holderId) {}

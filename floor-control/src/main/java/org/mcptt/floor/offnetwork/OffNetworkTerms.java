package org.mcptt.floor.offnetwork;

/**
 * What call control and the user profile settle for the floor.
 *
 * @param user our MCPTT ID
 * @param originator whether we placed the call, and so begin with the floor
 * @param queueing whether our requests may wait for a busy floor
 */
public record OffNetworkTerms(
        String user, String peer, boolean originator, int maxPriority, boolean queueing, OffNetworkTimers timers) {}

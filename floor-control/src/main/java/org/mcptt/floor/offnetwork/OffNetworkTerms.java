package org.mcptt.floor.offnetwork;

/**
 * The parameters of off-network floor control, taken from call control and the user profile.
 *
 * @param user our MCPTT ID
 * @param peer the other user's MCPTT ID
 * @param originator whether we placed the call, and so begin with the floor
 * @param queueing whether our requests may be queued while the peer has the floor
 */
public record OffNetworkTerms(
        String user, String peer, boolean originator, int maxPriority, boolean queueing, OffNetworkTimers timers) {}

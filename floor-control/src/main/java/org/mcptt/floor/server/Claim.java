package org.mcptt.floor.server;

import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.TrackInfo;
import org.mcptt.floor.packet.UserLocation;

/** A request for the floor, waiting or granted, at its effective priority. */
record Claim(
        Party party,
        int priority,
        @Nullable TrackInfo trackInfo,
        @Nullable UserLocation location) {
    /** A request that came by signalling names no priority, so it has the default. */
    static Claim implicit(Party party) {
        return new Claim(party, 0, null, null);
    }
}

package org.mcptt.floor.server;

import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.TrackInfo;
import org.mcptt.floor.packet.UserLocation;

/** A floor request with its effective priority. It is kept while it is queued and while it holds the floor. */
record PendingRequest(
        Party party,
        int priority,
        @Nullable TrackInfo trackInfo,
        @Nullable UserLocation location) {
    /** Returns an implicit floor request. SIP signalling gives it no priority, so it has the default. */
    static PendingRequest implicit(Party party) {
        return new PendingRequest(party, 0, null, null);
    }
}

package org.mcptt.floor.server;

import org.jspecify.annotations.Nullable;

/**
 * What signalling settled for one party.
 *
 * @param mcpttId named in Floor Taken; empty if the user asked for privacy
 * @param queueing whether mc_queueing was negotiated
 * @param maxPriority the negotiated mc_priority, or 0 if there is none
 * @param floorSsrc the mc_floor_ssrc that this party asked for in packets sent to it
 * @param audioSsrc the SSRC that this party talks with, if its SDP or our mc_ssrc said so
 * @param functionalAlias the alias that this party was verified to use in the call
 */
public record FloorMember(
        String mcpttId,
        boolean queueing,
        int maxPriority,
        @Nullable Long floorSsrc,
        @Nullable Long audioSsrc,
        @Nullable String functionalAlias) {
    public FloorMember {
        if (maxPriority < 0 || maxPriority > 255) {
            throw new IllegalArgumentException("mc_priority must be 0 to 255, not " + maxPriority);
        }
    }

    public FloorMember(
            String mcpttId, boolean queueing, int maxPriority, @Nullable Long floorSsrc, @Nullable Long audioSsrc) {
        this(mcpttId, queueing, maxPriority, floorSsrc, audioSsrc, null);
    }
}

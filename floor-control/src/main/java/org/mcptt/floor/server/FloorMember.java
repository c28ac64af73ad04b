package org.mcptt.floor.server;

import org.jspecify.annotations.Nullable;

/**
 * The floor control parameters that signalling negotiated for one party.
 *
 * @param mcpttId the identity to put in Floor Taken; empty if the user asked for privacy
 * @param queueing whether mc_queueing was negotiated
 * @param maxPriority the negotiated mc_priority, or 0 if there is none
 * @param floorSsrc the mc_floor_ssrc that this party wants in packets sent to it
 * @param audioSsrc the SSRC of this party's RTP, if its SDP or our mc_ssrc gave one
 * @param functionalAlias the verified functional alias that this party uses in the call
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

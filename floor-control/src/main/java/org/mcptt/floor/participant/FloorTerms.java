package org.mcptt.floor.participant;

import org.jspecify.annotations.Nullable;

/**
 * The floor control parameters that a client negotiated in the SDP offer and answer.
 *
 * @param maxPriority the negotiated mc_priority, or 0 if there is none
 * @param floorSsrc the server's mc_floor_ssrc, which goes in the header of every message sent to it
 * @param audioSsrc the answer's mc_ssrc, which the client must use for RTP
 */
public record FloorTerms(
        Opening opening,
        int maxPriority,
        @Nullable Long floorSsrc,
        @Nullable Long audioSsrc) {
    /** Says whether the client has requested or been granted the floor when the call starts. */
    public enum Opening {
        LISTENING,
        /** The answer accepted mc_implicit_request. */
        IMPLICIT_REQUEST,
        /** The answer had mc_granted. */
        GRANTED
    }

    public FloorTerms {
        if (maxPriority < 0 || maxPriority > 255) {
            throw new IllegalArgumentException("mc_priority must be 0 to 255, not " + maxPriority);
        }
    }
}

package org.mcptt.floor.packet;

import org.jspecify.annotations.Nullable;

/**
 * A floor control message (name MCPT) with its header and the fields that messages of any type may carry.
 *
 * @param indicator the Floor Indicator bits; 0 leaves the field out, which means a normal call
 * @param userId the User ID field, used off-network only
 */
public record FloorPacket(
        long ssrc,
        boolean ackRequired,
        FloorMessage message,
        int indicator,
        @Nullable TrackInfo trackInfo,
        @Nullable String userId)
        implements ControlPacket {
    /** Floor Indicator bit A. */
    public static final int NORMAL_CALL = 0x8000;
    /** Floor Indicator bit D. */
    public static final int EMERGENCY_CALL = 0x1000;
    /** Floor Indicator bit F. */
    public static final int QUEUEING_SUPPORTED = 0x0400;

    public FloorPacket {
        if (ackRequired && !message.type().acknowledgeable()) {
            throw new IllegalArgumentException(message.type().displayName() + " cannot ask for an acknowledgement");
        }
    }

    public FloorPacket(long ssrc, FloorMessage message) {
        this(ssrc, false, message, 0, null, null);
    }

    public FloorPacket withAckRequired() {
        return new FloorPacket(ssrc, true, message, indicator, trackInfo, userId);
    }

    public FloorPacket withIndicator(int bits) {
        return new FloorPacket(ssrc, ackRequired, message, bits, trackInfo, userId);
    }

    public FloorPacket withTrackInfo(@Nullable TrackInfo track) {
        return new FloorPacket(ssrc, ackRequired, message, indicator, track, userId);
    }

    public FloorPacket withUserId(String id) {
        return new FloorPacket(ssrc, ackRequired, message, indicator, trackInfo, id);
    }

    public boolean emergency() {
        return (indicator & EMERGENCY_CALL) != 0;
    }

    @Override
    public String displayName() {
        return message.type().displayName();
    }
}

package org.mcptt.floor.packet;

import org.jspecify.annotations.Nullable;

/** The types of floor control message that a private call uses, with their RTCP APP subtypes (TS 24.380 8.2.2). */
public enum FloorMessageType {
    REQUEST(0, "Floor Request", false),
    GRANTED(1, "Floor Granted", true),
    TAKEN(2, "Floor Taken", true),
    DENY(3, "Floor Deny", true),
    RELEASE(4, "Floor Release", true),
    IDLE(5, "Floor Idle", true),
    REVOKE(6, "Floor Revoke", false),
    QUEUE_POSITION_REQUEST(8, "Floor Queue Position Request", false),
    QUEUE_POSITION_INFO(9, "Floor Queue Position Info", true),
    ACK(10, "Floor Ack", false);

    private final int subtype;
    private final String displayName;
    private final boolean acknowledgeable;

    FloorMessageType(int subtype, String displayName, boolean acknowledgeable) {
        this.subtype = subtype;
        this.displayName = displayName;
        this.acknowledgeable = acknowledgeable;
    }

    /** Returns the subtype without the acknowledgement bit. */
    public int subtype() {
        return subtype;
    }

    public String displayName() {
        return displayName;
    }

    /** Returns whether a message of this type may ask for a Floor Ack. */
    public boolean acknowledgeable() {
        return acknowledgeable;
    }

    static @Nullable FloorMessageType of(int subtype) {
        for (FloorMessageType type : values()) {
            if (type.subtype == subtype) {
                return type;
            }
        }
        return null;
    }
}

package org.mcptt.sip.sdp;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The direction of a media stream, as seen by the sender of the SDP. */
public enum Direction {
    SENDRECV,
    SENDONLY,
    RECVONLY,
    INACTIVE;

    private static final Direction[] ALL = values();

    static Optional<Direction> among(List<Attribute> attributes) {
        for (Attribute attribute : attributes) {
            for (Direction direction : ALL) {
                if (attribute.isNamed(direction.name())) {
                    return Optional.of(direction);
                }
            }
        }
        return Optional.empty();
    }

    public boolean sends() {
        return this == SENDRECV || this == SENDONLY;
    }

    public boolean receives() {
        return this == SENDRECV || this == RECVONLY;
    }

    /** Returns the direction as seen from the other end (RFC 3264 6.1). */
    public Direction reversed() {
        return this == SENDONLY ? RECVONLY : this == RECVONLY ? SENDONLY : this;
    }

    /** Returns the direction that both this one and the other allow. */
    public Direction within(Direction other) {
        return this == other || other == SENDRECV ? this : this == SENDRECV ? other : INACTIVE;
    }

    public Attribute attribute() {
        return new Attribute(name().toLowerCase(Locale.ROOT), "");
    }
}

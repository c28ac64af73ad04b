package org.mcptt.floor.relay;

import java.util.Locale;

/** Why the relay dropped a packet. */
public enum DropCause {
    /** Not what the port carries, cut short, or too long. */
    MALFORMED,
    /** A sound message that is unknown, or that this party or this call has no use for. */
    UNEXPECTED,
    /** Not from the leg's own address. */
    WRONG_SOURCE,
    /** From the peer of an earlier call on the same port. */
    STRAGGLER,
    /** The callee has not answered yet. */
    NOT_STARTED,
    /** Speech from a party that does not hold the floor. */
    NO_FLOOR,
    /** Speech against the direction in the SDP, as on hold. */
    DIRECTION,
    /** The other party has no address for it. */
    NO_DESTINATION,
    /** The socket cannot send as fast as packets come. */
    CONGESTED,
    /** An ICE check with wrong or no credentials. */
    ICE_REFUSED;

    /** The name as a metric's label, such as {@code wrong-source}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

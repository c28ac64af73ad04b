package org.mcptt.floor.relay;

import java.util.Locale;

/** The reason why the relay dropped a packet. */
public enum DropCause {
    /** The packet is of the wrong kind for its port, truncated, or too long. */
    MALFORMED,
    /** The message is well-formed, but unknown or not expected from this party or in this call. */
    UNEXPECTED,
    /** The packet did not come from the leg's peer address. */
    WRONG_SOURCE,
    /** The packet came from the peer of an earlier call on the same port. */
    STRAGGLER,
    /** The callee has not answered yet. */
    NOT_STARTED,
    /** The speech came from a party that does not hold the floor. */
    NO_FLOOR,
    /** The direction in the SDP does not allow the speech, for example during hold. */
    DIRECTION,
    /** The other party has no address to send the packet to. */
    NO_DESTINATION,
    /** The socket cannot send as fast as packets arrive. */
    CONGESTED,
    /** An ICE check was answered with an error, for example because of wrong or missing credentials. */
    ICE_REFUSED;

    /** Returns the name as a metric label, such as {@code wrong-source}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

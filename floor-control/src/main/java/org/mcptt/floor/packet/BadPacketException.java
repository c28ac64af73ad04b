package org.mcptt.floor.packet;

/** A datagram with no message to act on. It has no stack trace, because anyone can cause one. */
public final class BadPacketException extends Exception {
    private final boolean wellFormed;

    BadPacketException(String cause) {
        this(cause, false);
    }

    BadPacketException(String cause, boolean wellFormed) {
        super(cause, null, false, false);
        this.wellFormed = wellFormed;
    }

    /** True if the datagram is sound RTCP APP and only its name or subtype is unknown. */
    public boolean wellFormed() {
        return wellFormed;
    }
}

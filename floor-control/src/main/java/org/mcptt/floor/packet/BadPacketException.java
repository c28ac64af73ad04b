package org.mcptt.floor.packet;

/** Thrown for a datagram that holds no usable message. It has no stack trace, because any sender can cause one. */
public final class BadPacketException extends Exception {
    private final boolean wellFormed;

    BadPacketException(String cause) {
        this(cause, false);
    }

    BadPacketException(String cause, boolean wellFormed) {
        super(cause, null, false, false);
        this.wellFormed = wellFormed;
    }

    /** Returns true if the datagram is valid RTCP APP and only its name or subtype is unknown. */
    public boolean wellFormed() {
        return wellFormed;
    }
}

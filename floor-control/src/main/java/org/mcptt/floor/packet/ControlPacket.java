package org.mcptt.floor.packet;

/** One RTCP APP packet on the floor channel. */
public sealed interface ControlPacket permits FloorPacket, SessionPacket {
    /** Returns the SSRC in the header, as an unsigned value. */
    long ssrc();

    boolean ackRequired();

    /** Returns the standard's name for the message, such as "Floor Request". */
    String displayName();
}

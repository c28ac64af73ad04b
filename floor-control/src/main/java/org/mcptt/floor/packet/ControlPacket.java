package org.mcptt.floor.packet;

/** One RTCP APP packet on the floor channel. */
public sealed interface ControlPacket permits FloorPacket, SessionPacket {
    /** The header's SSRC, unsigned. */
    long ssrc();

    boolean ackRequired();

    /** The standard's name for the message, such as "Floor Request". */
    String displayName();
}

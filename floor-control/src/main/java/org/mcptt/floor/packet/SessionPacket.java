package org.mcptt.floor.packet;

/** A pre-established session call control message (name MCPC) with its header. */
public record SessionPacket(long ssrc, boolean ackRequired, SessionMessage message) implements ControlPacket {
    @Override
    public String displayName() {
        return message.displayName();
    }
}

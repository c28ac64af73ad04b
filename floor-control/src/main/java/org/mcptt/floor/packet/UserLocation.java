package org.mcptt.floor.packet;

/** The Location field. The value is carried, not interpreted. */
public record UserLocation(int type, Octets value) {
    public static final UserLocation NOT_PROVIDED = new UserLocation(0, Octets.of(new byte[0]));
}

package org.mcptt.floor.packet;

/** The Location field. Its value is passed on without being interpreted. */
public record UserLocation(int type, Octets value) {
    public static final UserLocation NOT_PROVIDED = new UserLocation(0, Octets.of(new byte[0]));
}

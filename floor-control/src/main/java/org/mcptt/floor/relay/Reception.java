package org.mcptt.floor.relay;

/**
 * How one party's speech reached the relay (RFC 3550 6.4.1).
 *
 * @param jitterMs the latest estimate
 */
public record Reception(long lost, double jitterMs) {
    public static final Reception PERFECT = new Reception(0, 0);
}

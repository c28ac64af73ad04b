package org.mcptt.floor.relay;

/**
 * The packet loss and jitter of one party's RTP stream, as received by the relay (RFC 3550 6.4.1).
 *
 * @param jitterMs the latest estimate of the interarrival jitter
 */
public record Reception(long lost, double jitterMs) {
    public static final Reception PERFECT = new Reception(0, 0);
}

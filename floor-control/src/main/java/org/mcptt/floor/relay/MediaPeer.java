package org.mcptt.floor.relay;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * One party's media addresses and direction, from its SDP. Nothing is sent to an address that is null, unresolved, a
 * wildcard or multicast, or that has port 0.
 *
 * @param sends whether the party may send audio: its own SDP has sendrecv or sendonly
 * @param receives whether the party wants audio: its own SDP has sendrecv or recvonly
 * @param signalledFrom the IP address that the party's signalling came from. Only this address or the SDP's can be
 * learned. If it is null, any address can.
 */
public record MediaPeer(
        @Nullable InetSocketAddress rtp,
        @Nullable InetSocketAddress rtcp,
        @Nullable InetSocketAddress floor,
        boolean sends,
        boolean receives,
        @Nullable InetAddress signalledFrom) {
    public MediaPeer(
            @Nullable InetSocketAddress rtp,
            @Nullable InetSocketAddress rtcp,
            @Nullable InetSocketAddress floor,
            boolean sends,
            boolean receives) {
        this(rtp, rtcp, floor, sends, receives, null);
    }
}

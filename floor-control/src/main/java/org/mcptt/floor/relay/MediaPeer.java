package org.mcptt.floor.relay;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * Where one party's SDP says it is. An address that is null, unresolved, a wildcard, multicast or of port 0 gets nothing.
 *
 * @param sends whether the party may send audio: sendrecv or sendonly in its own SDP
 * @param receives whether the party wants audio: sendrecv or recvonly in its own SDP
 * @param signalledFrom the IP address that the party's signalling came from. Given, only it or the SDP's address can be
 *     learned; null, any address can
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

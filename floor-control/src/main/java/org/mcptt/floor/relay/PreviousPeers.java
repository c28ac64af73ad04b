package org.mcptt.floor.relay;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the peers that one port had in earlier calls, so that their late packets (stragglers) do not enter the next
 * call. A check of the IP address cannot tell them from a new peer behind the same NAT or session border controller, so
 * each is blocked until it has been silent for {@link #QUIET_NS}.
 */
final class PreviousPeers {
    /** This is longer than the interval between a client's retransmissions of Floor Release. */
    static final long QUIET_NS = TimeUnit.SECONDS.toNanos(5);

    private static final int MAX_PEERS = 16;

    private static final class Peer {
        final InetSocketAddress source;
        final InetSocketAddress signalled;
        long lastNs;

        Peer(InetSocketAddress source, InetSocketAddress signalled, long lastNs) {
            this.source = source;
            this.signalled = signalled;
            this.lastNs = lastNs;
        }
    }

    private final List<Peer> peers = new ArrayList<>();

    /** Records the peer of a call that has ended. Its SDP had {@code signalled}, and it sent from {@code source}. */
    void add(InetSocketAddress source, InetSocketAddress signalled, long nowNs) {
        peers.removeIf(peer -> peer.source.equals(source));
        if (peers.size() == MAX_PEERS) {
            peers.remove(0);
        }
        peers.add(new Peer(source, signalled, nowNs));
    }

    /** Records a source for which there will be no SDP, because the port is idle or its call ended unanswered. */
    void addUnknown(InetSocketAddress source, long nowNs) {
        if (!isFromPreviousPeer(source, null, nowNs)) {
            add(source, source, nowNs);
        }
    }

    /**
     * Returns whether a packet is from a previous peer and must be dropped, in a call whose SDP has {@code signalled}.
     * Such a packet also restarts that peer's quiet period.
     */
    boolean isFromPreviousPeer(InetSocketAddress source, @Nullable InetSocketAddress signalled, long nowNs) {
        for (int i = peers.size() - 1; i >= 0; i--) {
            Peer peer = peers.get(i);
            if (nowNs - peer.lastNs > QUIET_NS) {
                peers.remove(i);
            } else if (peer.source.equals(source)) {
                // The same handset is calling again from the same socket.
                if (source.equals(signalled) || peer.signalled.equals(signalled)) {
                    peers.remove(i);
                    return false;
                }
                peer.lastNs = nowNs;
                return true;
            }
        }
        return false;
    }
}

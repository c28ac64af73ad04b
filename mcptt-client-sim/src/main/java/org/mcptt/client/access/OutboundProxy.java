package org.mcptt.client.access;

import java.net.InetAddress;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Network;

/** Wraps a {@link Network} so that every request goes to the outbound proxy, regardless of Contact and Record-Route. */
final class OutboundProxy implements Network {
    private final Network network;
    private final Hop server;
    private final Set<InetAddress> addresses = ConcurrentHashMap.newKeySet();
    private volatile @Nullable Link latest;

    OutboundProxy(Network network, Hop server) {
        this.network = network;
        this.server = server;
    }

    @Override
    public void deliverTo(Receiver receiver) {
        network.deliverTo(receiver);
    }

    @Override
    public List<ListeningPoint> listeningPoints() {
        return network.listeningPoints();
    }

    @Override
    public CompletableFuture<Link> open(Hop wanted) {
        return network.open(server).thenApply(link -> {
            addresses.add(link.remote().getAddress());
            latest = link;
            return link;
        });
    }

    /** Returns the link that the last request used. */
    @Nullable
    Link latest() {
        return latest;
    }

    boolean isSource(Link source) {
        return addresses.contains(source.remote().getAddress());
    }
}

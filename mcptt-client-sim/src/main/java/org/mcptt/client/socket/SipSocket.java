package org.mcptt.client.socket;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.event.ClientException;
import org.mcptt.sip.netty.NettyNetwork;
import org.mcptt.sip.netty.Tls;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Network;
import org.mcptt.sip.transport.Tap;
import org.mcptt.sip.transport.Transport;

/**
 * Opens the SIP transport (UDP, TCP or TLS) between a client and its server.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class SipSocket implements AutoCloseable {
    /** The discard port goes in the Contact header when the client does not listen for connections (RFC 4145 4.1). */
    private static final int DISCARD_PORT = 9;

    private final Sockets sockets;
    private final Transport transport;
    private final NettyNetwork.Options options;
    private volatile NettyNetwork network;
    private volatile Network.Receiver receiver = (octets, source) -> true;

    /**
     * Opens the transport. It must not be called on the client's own thread. Throws {@link ClientException} if it
     * fails.
     */
    public SipSocket(Sockets sockets, Hop server, @Nullable Tls tls) {
        Tap sip = (sent, link, octets) -> sockets.tap.accept(
                new Packet(Instant.now(), Packet.Kind.SIP, sent, link.local().address(), link.remote(), octets));
        this.sockets = sockets;
        this.transport = server.transport();
        Tls security = transport == Transport.TLS && tls == null ? new Tls(null, null) : tls;
        this.options = new NettyNetwork.Options(0, security, sip);
        this.network = openOn(sockets.address);
    }

    /**
     * Continues from another local address. It must not be called on the client's own thread. If it fails, it throws
     * {@link ClientException} and changes nothing.
     */
    public void moveTo(InetAddress address) {
        // A TLS client binds nothing until it connects, so the address is checked first.
        try {
            new DatagramSocket(0, address).close();
        } catch (IOException e) {
            throw new ClientException("cannot use the address " + Addresses.text(address) + ": " + e.getMessage());
        }
        NettyNetwork old = network;
        network = openOn(address);
        old.close();
    }

    private NettyNetwork openOn(InetAddress address) {
        NettyNetwork opened = new NettyNetwork(sockets.loop.loops, options);
        opened.deliverTo((octets, source) -> receiver.received(octets, source));
        try {
            if (transport == Transport.TLS) {
                opened.connectFrom(new ListeningPoint(transport, new InetSocketAddress(address, DISCARD_PORT)));
            } else {
                opened.listen(new ListeningPoint(transport, new InetSocketAddress(address, 0)));
            }
            return opened;
        } catch (IOException e) {
            opened.close();
            throw new ClientException(String.valueOf(e.getMessage()));
        }
    }

    /**
     * Returns the local address that routes to the server. Connecting a UDP socket finds it without sending anything.
     * Throws {@link ClientException} if there is no route.
     */
    public static InetAddress addressTowards(Hop server) {
        try (DatagramSocket probe = new DatagramSocket(null)) {
            probe.connect(new InetSocketAddress(InetAddress.getAllByName(server.host())[0], server.port()));
            return probe.getLocalAddress();
        } catch (UnknownHostException e) {
            throw new ClientException("cannot reach " + server + ": the name does not resolve");
        } catch (IOException e) {
            throw new ClientException("cannot reach " + server + ": " + e.getMessage());
        }
    }

    /** Returns the network, which stays valid after {@link #moveTo}. */
    public Network network() {
        return new Network() {
            @Override
            public void deliverTo(Receiver next) {
                receiver = next;
            }

            @Override
            public List<ListeningPoint> listeningPoints() {
                return network.listeningPoints();
            }

            @Override
            public CompletableFuture<Link> open(Hop hop) {
                return network.open(hop);
            }
        };
    }

    @Override
    public void close() {
        network.close();
    }
}

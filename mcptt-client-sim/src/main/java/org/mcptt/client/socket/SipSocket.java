package org.mcptt.client.socket;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.event.ClientException;
import org.mcptt.sip.netty.NettyNetwork;
import org.mcptt.sip.netty.Tls;
import org.mcptt.sip.transport.Hop;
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

    private final NettyNetwork network;

    /**
     * Opens the transport. It must not be called on the client's own thread. Throws {@link ClientException} if it
     * fails.
     */
    public SipSocket(Sockets sockets, Hop server, @Nullable Tls tls) {
        Tap sip = (sent, link, octets) -> sockets.tap.accept(
                new Packet(Instant.now(), Packet.Kind.SIP, sent, link.local().address(), link.remote(), octets));
        Transport transport = server.transport();
        Tls security = transport == Transport.TLS && tls == null ? new Tls(null, null) : tls;
        this.network = new NettyNetwork(sockets.loop.loops, new NettyNetwork.Options(0, security, sip));
        try {
            if (transport == Transport.TLS) {
                network.connectFrom(
                        new ListeningPoint(transport, new InetSocketAddress(sockets.address, DISCARD_PORT)));
            } else {
                network.listen(new ListeningPoint(transport, new InetSocketAddress(sockets.address, 0)));
            }
        } catch (IOException e) {
            network.close();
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

    public Network network() {
        return network;
    }

    @Override
    public void close() {
        network.close();
    }
}

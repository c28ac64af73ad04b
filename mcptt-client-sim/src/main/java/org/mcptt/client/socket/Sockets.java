package org.mcptt.client.socket;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.media.MediaSockets;
import org.mcptt.sip.netty.EventLoops;
import org.mcptt.sip.netty.NettyNetwork;
import org.mcptt.sip.netty.Tls;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Network;
import org.mcptt.sip.transport.Tap;
import org.mcptt.sip.transport.Transport;

/** A client's thread, its SIP socket, and the source of its media ports. */
public final class Sockets implements MediaSockets, AutoCloseable {
    /** What a Contact names when nothing listens (RFC 4145 4.1). */
    private static final int DISCARD_PORT = 9;

    final EventLoops loops;
    final InetAddress address;
    final Consumer<Packet> tap;
    private final NettyNetwork network;

    /**
     * Throws {@link ClientException} if they cannot be opened.
     *
     * @param local null for the address that leads to the server
     */
    public Sockets(Hop server, @Nullable InetAddress local, @Nullable Tls tls, Consumer<Packet> tap) {
        this.address = local == null ? addressTowards(server) : local;
        this.tap = tap;
        this.loops = new EventLoops("mcptt-client", 1);
        Tap sip = (sent, link, octets) -> tap.accept(
                new Packet(Instant.now(), Packet.Kind.SIP, sent, link.local().address(), link.remote(), octets));
        Transport transport = server.transport();
        Tls security = transport == Transport.TLS && tls == null ? new Tls(null, null) : tls;
        this.network = new NettyNetwork(loops, new NettyNetwork.Options(0, security, sip));
        try {
            if (transport == Transport.TLS) {
                network.connectFrom(new ListeningPoint(transport, new InetSocketAddress(address, DISCARD_PORT)));
            } else {
                network.listen(new ListeningPoint(transport, new InetSocketAddress(address, 0)));
            }
        } catch (IOException e) {
            close();
            throw new ClientException(String.valueOf(e.getMessage()));
        }
    }

    /** Asks the routing table: connecting a UDP socket sends nothing. */
    private static InetAddress addressTowards(Hop server) {
        try (DatagramSocket probe = new DatagramSocket(null)) {
            probe.connect(new InetSocketAddress(InetAddress.getAllByName(server.host())[0], server.port()));
            return probe.getLocalAddress();
        } catch (UnknownHostException e) {
            throw new ClientException("cannot reach " + server + ": the name does not resolve");
        } catch (IOException e) {
            throw new ClientException("cannot reach " + server + ": " + e.getMessage());
        }
    }

    public Scheduler scheduler() {
        return loops.schedulers().get(0);
    }

    public boolean isOnOwnThread() {
        return EventLoops.loopOf(scheduler()).inEventLoop();
    }

    public Network network() {
        return network;
    }

    @Override
    public Ports open(Receiver receiver) {
        return new UdpPorts(this, receiver);
    }

    @Override
    public void close() {
        network.close();
        loops.close();
    }
}

package org.mcptt.client.socket;

import io.netty.channel.ChannelOption;
import io.netty.channel.socket.DatagramChannel;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.util.List;
import org.mcptt.client.capture.Packet.Kind;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.media.MediaSockets;
import org.mcptt.sip.transport.Addresses;

/**
 * Opens the ports for direct mode: one for MONP, the next one for discovery, and one for each configured multicast
 * group.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public record DirectPorts(Sockets sockets, int port, List<InetSocketAddress> neighbours) implements MediaSockets {
    /** TS 24.379 requires this of MONP. Discovery has the same, so that it reaches whoever can be called. */
    private static final int TIME_TO_LIVE = 255;

    @Override
    public Ports open(Receiver receiver) {
        UdpPorts ports = new UdpPorts(sockets, receiver);
        try {
            if (port == 0) {
                ports.bindPair(Kind.MONP, Kind.DISCOVERY);
            } else {
                ports.bind(Kind.MONP, port);
                ports.bind(Kind.DISCOVERY, port + 1);
            }
            TimeToLive.set(ports.channel(Kind.MONP), TIME_TO_LIVE);
            TimeToLive.set(ports.channel(Kind.DISCOVERY), TIME_TO_LIVE);
            for (InetSocketAddress neighbour : neighbours) {
                if (neighbour.getAddress().isMulticastAddress()) {
                    join(ports, new InetSocketAddress(neighbour.getAddress(), neighbour.getPort() + 1));
                }
            }
            return ports;
        } catch (IOException e) {
            ports.close();
            throw new ClientException(
                    e.getMessage() + "; each client needs an --address of its own, which this machine has");
        }
    }

    /** Joins a multicast group on the interface that has the client's address, and sends to it from there. */
    private void join(UdpPorts ports, InetSocketAddress group) throws IOException {
        InetAddress own = sockets.address.isLoopbackAddress() && sockets.address instanceof Inet4Address
                ? Addresses.parse("127.0.0.1")
                : sockets.address;
        NetworkInterface link = NetworkInterface.getByInetAddress(own);
        ports.channel(Kind.DISCOVERY).config().setOption(ChannelOption.IP_MULTICAST_IF, link);
        DatagramChannel listener = ports.bindShared(Kind.DISCOVERY, group);
        if (link == null || !listener.joinGroup(group, link).isSuccess()) {
            throw new IOException(
                    "cannot join " + Addresses.text(group.getAddress()) + " on " + Addresses.text(sockets.address));
        }
    }
}

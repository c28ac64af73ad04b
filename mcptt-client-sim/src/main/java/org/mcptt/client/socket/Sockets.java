package org.mcptt.client.socket;

import java.io.IOException;
import java.net.InetAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.media.MediaSockets;

/**
 * Holds a client's local address, event loop and packet tap, and opens its media ports.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Sockets implements MediaSockets {
    final ClientLoop loop;
    final Consumer<Packet> tap;

    /** Holds the media ports that are open. */
    final Set<UdpPorts> media = new HashSet<>();

    volatile InetAddress address;

    public Sockets(ClientLoop loop, InetAddress address, Consumer<Packet> tap) {
        this.loop = loop;
        this.address = address;
        this.tap = tap;
    }

    @Override
    public Ports open(Receiver receiver) {
        UdpPorts ports = new UdpPorts(this, receiver);
        bindMedia(ports);
        media.add(ports);
        return ports;
    }

    /** Moves the open media ports, and all later ones, to another local address. It runs on the client's thread. */
    public void moveTo(InetAddress next) {
        address = next;
        for (UdpPorts ports : List.copyOf(media)) {
            ports.unbind();
            bindMedia(ports);
        }
    }

    private static void bindMedia(UdpPorts ports) {
        try {
            ports.bindPair(Packet.Kind.RTP, Packet.Kind.RTCP);
            ports.bind(Packet.Kind.FLOOR, 0);
        } catch (IOException e) {
            ports.close();
            throw new ClientException("no UDP ports are free for the call");
        }
    }
}

package org.mcptt.client.media;

import java.net.InetSocketAddress;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.event.ClientException;

/** Opens the UDP ports of calls. It is used, and calls back, on the client's thread. */
public interface MediaSockets {
    /** Takes each datagram that arrives. */
    interface Receiver {
        void received(Packet.Kind kind, byte[] octets, InetSocketAddress source);
    }

    /** One call's ports: RTP on an even one, RTCP on the next, and floor control. */
    interface Ports {
        InetSocketAddress address(Packet.Kind kind);

        void send(Packet.Kind kind, byte[] octets, InetSocketAddress destination);

        void close();
    }

    /** Throws {@link ClientException} if there are no ports to be had. */
    Ports open(Receiver receiver);
}

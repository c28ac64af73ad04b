package org.mcptt.client.media;

import java.net.InetSocketAddress;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.event.ClientException;

/**
 * Opens the UDP ports of calls. All calls and callbacks are on the client's thread.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public interface MediaSockets {
    /** Receives each incoming datagram. */
    interface Receiver {
        void received(Packet.Kind kind, byte[] octets, InetSocketAddress source);
    }

    /** Holds one call's ports: an even port for RTP, the next one for RTCP, and one for floor control. */
    interface Ports {
        InetSocketAddress address(Packet.Kind kind);

        void send(Packet.Kind kind, byte[] octets, InetSocketAddress destination);

        void close();
    }

    /** Throws {@link ClientException} if no ports are free. */
    Ports open(Receiver receiver);
}

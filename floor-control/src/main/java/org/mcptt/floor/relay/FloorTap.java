package org.mcptt.floor.relay;

import java.net.InetSocketAddress;

/**
 * Observes each floor control or session call control datagram between the relay and one party. It is called on the
 * relay's event loop.
 */
public interface FloorTap {
    void passed(boolean sent, InetSocketAddress remote, byte[] datagram);
}

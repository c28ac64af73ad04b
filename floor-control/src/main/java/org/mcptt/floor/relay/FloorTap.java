package org.mcptt.floor.relay;

import java.net.InetSocketAddress;

/** Sees each datagram of floor or session call control between the relay and one party, on the relay's loop. */
public interface FloorTap {
    void passed(boolean sent, InetSocketAddress remote, byte[] datagram);
}

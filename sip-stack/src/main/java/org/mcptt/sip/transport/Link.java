package org.mcptt.sip.transport;

import java.net.InetSocketAddress;
import java.util.List;

/** A connection, or a pair of UDP addresses. Any thread may use it. */
public interface Link {
    ListeningPoint local();

    InetSocketAddress remote();

    Transport transport();

    boolean isOpen();

    void send(byte[] octets);

    /** The names in the certificate that the peer proved to be its own. Empty without one. */
    default List<String> certifiedNames() {
        return List.of();
    }
}

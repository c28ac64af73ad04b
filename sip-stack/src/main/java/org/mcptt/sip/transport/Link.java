package org.mcptt.sip.transport;

import java.net.InetSocketAddress;
import java.util.List;

/** A path on which messages are exchanged with one peer: a connection, or a pair of UDP addresses. Thread-safe. */
public interface Link {
    ListeningPoint local();

    InetSocketAddress remote();

    Transport transport();

    boolean isOpen();

    void send(byte[] octets);

    /** Returns the names in the peer's verified TLS certificate, or an empty list if it presented none. */
    default List<String> certifiedNames() {
        return List.of();
    }
}

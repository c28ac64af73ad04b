package org.mcptt.sip.transport;

/** Sees every message as it passes the sockets, on whichever thread passes it. */
public interface Tap {
    Tap NONE = (sent, link, octets) -> {};

    void passed(boolean sent, Link link, byte[] octets);
}

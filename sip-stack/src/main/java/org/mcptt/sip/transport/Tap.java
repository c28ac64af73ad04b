package org.mcptt.sip.transport;

/** Observes every message that is sent or received. It is called on the thread that sends or receives the message. */
public interface Tap {
    Tap NONE = (sent, link, octets) -> {};

    void passed(boolean sent, Link link, byte[] octets);
}

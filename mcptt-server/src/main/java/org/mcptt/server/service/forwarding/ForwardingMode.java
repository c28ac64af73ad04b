package org.mcptt.server.service.forwarding;

/** Who places the new call. */
public enum ForwardingMode {
    /** The caller's client, after a 480/175 and a MESSAGE. */
    CLIENT,

    /** The server, after a 181. */
    SERVER
}

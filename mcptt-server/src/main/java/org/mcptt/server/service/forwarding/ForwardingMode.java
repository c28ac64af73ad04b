package org.mcptt.server.service.forwarding;

/** Says who places the new call when a call is forwarded. */
public enum ForwardingMode {
    /** The caller's client places it, after receiving a 480 with warning 175 and a MESSAGE that names the target. */
    CLIENT,

    /** The server places it, and sends the caller a 181. */
    SERVER
}

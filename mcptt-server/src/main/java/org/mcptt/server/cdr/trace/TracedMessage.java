package org.mcptt.server.cdr.trace;

import java.net.InetSocketAddress;
import java.time.Instant;

/** One message as it passed, but for its secrets. */
public final class TracedMessage {
    final boolean sip;
    final boolean sent;
    final Instant time;
    final InetSocketAddress local;
    final InetSocketAddress remote;
    final String callId;
    final byte[] octets;

    /** With the Call-ID in lower case. */
    TracedMessage(
            boolean sip,
            boolean sent,
            Instant time,
            InetSocketAddress local,
            InetSocketAddress remote,
            String callId,
            byte[] octets) {
        this.sip = sip;
        this.sent = sent;
        this.time = time;
        this.local = local;
        this.remote = remote;
        this.callId = callId;
        this.octets = octets;
    }

    InetSocketAddress source() {
        return sent ? local : remote;
    }

    InetSocketAddress destination() {
        return sent ? remote : local;
    }
}

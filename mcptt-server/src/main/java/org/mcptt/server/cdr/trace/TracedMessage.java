package org.mcptt.server.cdr.trace;

import java.net.InetSocketAddress;
import java.time.Instant;

/** One SIP or floor control message as it was sent or received, with its secrets masked. */
public final class TracedMessage {
    final boolean sip;
    final boolean sent;
    final Instant time;
    final InetSocketAddress local;
    final InetSocketAddress remote;
    final String callId;
    final byte[] octets;

    /** The Call-ID must be in lower case. */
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

package org.mcptt.sip.transaction;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Transport;

/**
 * One of the servers to which a request may be sent.
 *
 * @param hop its address
 * @param origin the hop that it was located from. That host, and not an SRV target, is the SIP domain which its TLS
 *     certificate must have (RFC 5922 4).
 * @param route the URI that replaces the request's first Route, if this server belongs to an alternative route
 */
record Target(Hop hop, Hop origin, @Nullable Uri route) {
    /** Identifies a server, however it was found. */
    record Key(Transport transport, String host, int port) {}

    Key key() {
        return new Key(hop.transport(), hop.host(), hop.port());
    }

    String domain() {
        return origin.host();
    }

    SipRequest routed(SipRequest request) {
        return route == null
                ? request
                : request.withHeaders(request.headers()
                        .replace("Route", "<" + route + (route.parameters().has("lr") ? ">" : ";lr>")));
    }

    /** Returns the flow of a dialog that this server has set up, given the flow that the request was sent on. */
    Flow flow(Flow first) {
        Hop direct = Addresses.isLiteral(origin.host())
                ? origin
                : new Hop(
                        hop.transport(),
                        origin.host(),
                        hop.port(),
                        hop.pinned(),
                        new InetSocketAddress(Addresses.parse(hop.host()), hop.port()));
        return route == null
                ? new Flow(first.host(), first.port(), direct)
                : new Flow(origin.host(), origin.port(), direct);
    }

    @Override
    public String toString() {
        return Addresses.isLiteral(domain()) ? hop.toString() : hop + " (" + domain() + ")";
    }
}

package org.mcptt.sip.transport;

import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.message.Via;

/**
 * A known working path to an adjacent SIP element. It is used for every URI that has the host and port which that
 * element advertises, even if a NAT makes them unreachable.
 */
public record Flow(String host, int port, Hop hop) {
    /** Returns the flow back to the element that sent this request. */
    public static Flow back(SipRequest request, Link source) {
        Via via = request.topVia();
        return new Flow(
                via.host(), via.port() < 0 ? source.transport().defaultPort() : via.port(), Hop.back(via, source));
    }

    public static Flow through(Hop hop) {
        return new Flow(hop.host(), hop.port(), hop);
    }

    public Hop towards(Uri next) {
        boolean neighbour = next.host().equals(host)
                && (next.port() < 0 ? hop.transport().defaultPort() : next.port()) == port
                && Hop.namedIn(next).orElse(hop.transport()) == hop.transport();
        return neighbour ? hop : Hop.of(next);
    }
}

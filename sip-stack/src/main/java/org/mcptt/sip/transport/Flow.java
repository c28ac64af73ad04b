package org.mcptt.sip.transport;

import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.message.Via;

/**
 * A way that is known to lead to a neighbour. It serves every URI that names the neighbour as it names itself, even where
 * a NAT makes that name useless as an address.
 */
public record Flow(String host, int port, Hop hop) {
    /** To the element that sent this request. */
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

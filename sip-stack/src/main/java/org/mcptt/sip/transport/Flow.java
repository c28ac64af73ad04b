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

    /** Returns the flow back to a user agent that sent this request without a proxy. */
    public static Flow toUserAgent(SipRequest request, Link source) {
        Flow back = back(request, source);
        return request.contact()
                .map(contact -> back.reconnectingTo(contact.uri()))
                .orElse(back);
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

    /**
     * Returns this flow, changed so that a closed connection is opened again to the Contact's port and not the Via's. A
     * Contact with another host or transport changes nothing.
     */
    public Flow reconnectingTo(Uri contact) {
        if (hop.connection() == null
                || !contact.host().equals(hop.host())
                || Hop.namedIn(contact).orElse(hop.transport()) != hop.transport()) {
            return this;
        }
        int listening = contact.port() < 0 ? hop.transport().defaultPort() : contact.port();
        return new Flow(host, port, new Hop(hop.transport(), hop.host(), listening, true, hop.connection()));
    }

    /** Returns whether both flows use the same connection, or the same address if there is none. */
    public boolean isSamePathAs(Flow other) {
        return hop.connection() == null
                ? hop.equals(other.hop)
                : hop.transport() == other.hop.transport() && hop.connection().equals(other.hop.connection());
    }

    /** Returns whether the link is this flow's connection, or has the address that this flow sends to. */
    public boolean carries(Link link) {
        return link.transport() == hop.transport()
                && (link.remote().equals(hop.connection())
                        || (isAtHostOf(link) && link.remote().getPort() == hop.port()));
    }

    /** Returns whether this flow leads to the IP address at the other end of the link. */
    public boolean isAtHostOf(Link link) {
        return Addresses.text(link.remote().getAddress()).equals(hop.host());
    }
}

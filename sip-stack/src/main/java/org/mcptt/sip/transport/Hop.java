package org.mcptt.sip.transport;

import java.net.InetSocketAddress;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.message.Via;

/**
 * The next hop of a SIP message: its transport, host and port.
 *
 * @param pinned whether the transport is fixed, so that even a large request stays on UDP
 * @param connection the remote address of an existing connection, which is reused for as long as it is open. If the host
 *     is a name, this address is tried before the name's others.
 */
public record Hop(
        Transport transport,
        String host,
        int port,
        boolean pinned,
        @Nullable InetSocketAddress connection) {
    /**
     * Returns the hop that a URI names, with the default transport and port. A transport that the URI names is pinned.
     * If the host is a name, NAPTR and SRV records may override the defaults when a request is sent.
     */
    public static Hop of(Uri uri) {
        Optional<Transport> named = namedIn(uri);
        Transport transport = named.orElse(Transport.UDP);
        return new Hop(
                transport, uri.host(), uri.port() < 0 ? transport.defaultPort() : uri.port(), named.isPresent(), null);
    }

    /** Returns the hop for the responses to a request (RFC 3261 18.2.2, RFC 3581 4). */
    public static Hop back(Via via, Link source) {
        Transport transport = source.transport();
        InetSocketAddress remote = source.remote();
        int sentBy = via.port() < 0 ? transport.defaultPort() : via.port();
        return new Hop(
                transport,
                Addresses.text(remote.getAddress()),
                transport == Transport.UDP && via.parameters().has("rport") ? remote.getPort() : sentBy,
                true,
                transport.isReliable() ? remote : null);
    }

    static Optional<Transport> namedIn(Uri uri) {
        return uri.scheme().equals("sips")
                ? Optional.of(Transport.TLS)
                : uri.parameters().get("transport").flatMap(Transport::named);
    }

    public Hop over(Transport other) {
        return new Hop(other, host, port, pinned, null);
    }

    @Override
    public String toString() {
        return transport.parameter() + "://" + Uri.bracketed(host) + ":" + port;
    }
}

package org.mcptt.sip.transport;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.sip.message.Uri;

/**
 * A local transport address on which we receive SIP.
 *
 * @param host the host that is advertised to peers; behind a NAT it differs from the bound address
 */
public record ListeningPoint(Transport transport, InetSocketAddress address, String host) {
    private static final Pattern FORM = Pattern.compile("([A-Za-z]+)://(\\[[^]]+]|[^:/]+)(?::(\\d{1,5}))?");

    public ListeningPoint(Transport transport, InetSocketAddress address) {
        this(transport, address, NetUtil.toAddressString(address.getAddress()));
    }

    /**
     * Parses text such as {@code udp://127.0.0.1:5060}. Throws {@link IllegalArgumentException} with a message for the
     * user.
     */
    public static ListeningPoint parse(String text) {
        Hop hop = hop(text);
        return new ListeningPoint(hop.transport(), new InetSocketAddress(Addresses.parse(hop.host()), hop.port()));
    }

    /** Parses a remote listening point, which may have a host name, as a hop. Throws as {@link #parse} does. */
    public static Hop hop(String text) {
        Matcher form = FORM.matcher(text);
        Transport transport = form.matches() ? Transport.named(form.group(1)).orElse(null) : null;
        if (transport == null) {
            throw new IllegalArgumentException("'" + text
                    + "' is not udp://, tcp:// or tls:// with an address and a port, as in udp://127.0.0.1:5060");
        }
        int port = form.group(3) == null ? transport.defaultPort() : Integer.parseInt(form.group(3));
        if (port > 65535) {
            throw new IllegalArgumentException("port " + port + " is above 65535");
        }
        return new Hop(transport, Uri.canonicalHost(form.group(2)), port, true, null);
    }

    public ListeningPoint advertising(String advertised) {
        return new ListeningPoint(transport, address, advertised);
    }

    public ListeningPoint onPort(int port) {
        return new ListeningPoint(transport, new InetSocketAddress(address.getAddress(), port), host);
    }

    public String sentBy() {
        return Uri.bracketed(host) + ":" + address.getPort();
    }

    /** Returns a SIP URI that leads to this point, for use in a Contact header. */
    public String uri(String user) {
        return "sip:" + (user.isEmpty() ? "" : user + "@") + sentBy()
                + (transport == Transport.UDP ? "" : ";transport=" + transport.parameter());
    }

    @Override
    public String toString() {
        return transport.parameter() + "://" + Addresses.text(address);
    }
}

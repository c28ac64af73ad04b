package org.mcptt.sip.transport;

import io.netty.util.NetUtil;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;
import org.mcptt.sip.message.Uri;

/** Converts IP addresses to and from text. It never does a DNS lookup. */
public final class Addresses {
    private Addresses() {}

    public static Optional<InetAddress> literal(String text) {
        return Optional.ofNullable(NetUtil.createInetAddressFromIpAddressString(text));
    }

    /** Returns whether the host is an IP address and not a name. */
    public static boolean isLiteral(String host) {
        return NetUtil.isValidIpV4Address(host) || NetUtil.isValidIpV6Address(host);
    }

    /** Throws {@link IllegalArgumentException} with a message for the user. */
    public static InetAddress parse(String text) {
        return literal(text.equalsIgnoreCase("localhost") ? "127.0.0.1" : text)
                .orElseThrow(() -> new IllegalArgumentException("'" + text + "' is not an IP address"));
    }

    public static String text(InetAddress address) {
        return NetUtil.toAddressString(address);
    }

    public static String text(InetSocketAddress address) {
        return Uri.bracketed(text(address.getAddress())) + ":" + address.getPort();
    }

    public static boolean isSameFamily(InetAddress one, InetAddress other) {
        return (one instanceof Inet6Address) == (other instanceof Inet6Address);
    }
}

package org.mcptt.sip.message;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A host and port in the simple form that nearly every message uses, where the host is a name or an IPv4 address. This
 * is a fast path: other forms go to JAIN-SIP's parsers, which allocate much more.
 *
 * @param host the host in lower case
 * @param port the port, or -1 if none is given
 */
record HostPort(String host, int port) {
    /** Parses a range of the text. Returns null if it is not in the simple form, even though it may be valid. */
    static @Nullable HostPort parseSimple(String text, int from, int to) {
        int end = from;
        while (end < to && Syntax.isAlphanumericOr(text.charAt(end), ".-")) {
            end++;
        }
        if (end == from) {
            return null;
        }
        String host = text.substring(from, end).toLowerCase(Locale.ROOT);
        if (end == to) {
            return new HostPort(host, -1);
        }
        String digits = text.substring(end + 1, to);
        int port = text.charAt(end) == ':' && digits.length() <= 5 && Syntax.isDigits(digits)
                ? Integer.parseInt(digits)
                : 0;
        return port == 0 || port > 65535 ? null : new HostPort(host, port);
    }
}

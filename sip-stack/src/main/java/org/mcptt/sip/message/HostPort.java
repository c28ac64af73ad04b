package org.mcptt.sip.message;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A host and its port in the form that nearly every message has: a name or an IPv4 address. JAIN-SIP's parsers, which
 * allocate much more, get every other form.
 *
 * @param host in lower case
 * @param port -1 if none is given
 */
record HostPort(String host, int port) {
    /** Null if the text is anything else, valid or not. */
    static @Nullable HostPort plain(String text, int from, int to) {
        int end = from;
        while (end < to && Syntax.isPlain(text.charAt(end), ".-")) {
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

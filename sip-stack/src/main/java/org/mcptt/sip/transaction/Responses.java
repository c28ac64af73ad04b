package org.mcptt.sip.transaction;

import java.util.List;
import java.util.Optional;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transport.Link;

/** Decides which headers a response copies from its request (RFC 3261 8.2.6, 12.1.1). */
final class Responses {
    private Responses() {}

    /** Builds a whole response without JAIN-SIP. It works on a malformed request too, with whatever headers that has. */
    static SipResponse stateless(SipRequest request, Link source, SipResponse response) {
        Headers copied = Headers.NONE.with("Via", vias(request, source));
        for (String name : CoreHeaders.IDENTIFIERS) {
            Optional<String> value = request.header(name);
            if (value.isPresent()) {
                boolean tagged = name.equals("To") && needsTag(request, response);
                copied = copied.with(name, tagged ? value.get() + ";tag=" + statelessTag(request) : value.get());
            }
        }
        return response.withHeaders(
                copied.with(optionalEchoes(request, response)).with(response.headers()));
    }

    /** A retransmitted request must get the same tag (RFC 3261 8.2.7). */
    private static String statelessTag(SipRequest request) {
        return Integer.toHexString(request.headers().lines("Via").hashCode());
    }

    /** The Timestamp for a 100, and the Record-Route for a response that creates a dialog. */
    static Headers optionalEchoes(SipRequest request, SipResponse response) {
        if (response.status() == 100) {
            return Headers.NONE.with("Timestamp", request.headers().lines("Timestamp"));
        }
        boolean createsDialog =
                request.method().equals("INVITE") || request.method().equals("SUBSCRIBE");
        return createsDialog && response.status() < 300
                ? Headers.NONE.with("Record-Route", request.headers().lines("Record-Route"))
                : Headers.NONE;
    }

    static boolean needsTag(SipRequest request, SipResponse response) {
        try {
            return response.status() > 100 && request.to().tag().isEmpty();
        } catch (BadMessageException unreadable) {
            return false;
        }
    }

    private static List<String> vias(SipRequest request, Link source) {
        List<String> vias = request.headers().items("Via");
        try {
            String top = request.topVia().receivedFrom(source.remote()).toString();
            vias.set(0, top);
            return vias;
        } catch (BadMessageException unreadable) {
            return vias;
        }
    }
}

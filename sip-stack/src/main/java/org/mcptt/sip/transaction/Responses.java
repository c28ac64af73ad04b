package org.mcptt.sip.transaction;

import java.util.List;
import java.util.Optional;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transport.Link;

/** Gives a response the headers that it shares with its request (RFC 3261 8.2.6.2, 12.1.1). */
final class Responses {
    private Responses() {}

    /** Works on a faulty request too, with whatever that has. */
    static SipResponse to(SipRequest request, Link source, String localTag, SipResponse response) {
        Headers asked = request.headers();
        Headers shared = Headers.NONE.with("Via", vias(request, source));
        boolean makesDialog =
                request.method().equals("INVITE") || request.method().equals("SUBSCRIBE");
        if (makesDialog && response.status() > 100 && response.status() < 300) {
            shared = shared.with("Record-Route", asked.lines("Record-Route"));
        }
        for (String name : List.of("From", "To", "Call-ID", "CSeq")) {
            Optional<String> value = asked.first(name);
            if (value.isPresent()) {
                boolean tagged = name.equals("To") && response.status() > 100 && lacksTag(request);
                shared = shared.with(name, tagged ? value.get() + ";tag=" + localTag : value.get());
            }
        }
        if (response.status() == 100) {
            shared = shared.with("Timestamp", asked.lines("Timestamp"));
        }
        return response.withHeaders(shared.with(response.headers()));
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

    private static boolean lacksTag(SipRequest request) {
        try {
            return request.to().tag().isEmpty();
        } catch (BadMessageException unreadable) {
            return false;
        }
    }
}

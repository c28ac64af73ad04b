package org.mcptt.sip.transaction;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.Uri;

/** The checks that every message must pass before anything acts on it (RFC 3261 8.2). */
final class Validation {
    private static final Set<String> EXTENSIONS = Set.of(
            "timer",
            "100rel",
            "path",
            "recipient-list-invite",
            "resource-priority",
            "replaces",
            "tdialog",
            "multiple-refer",
            "norefersub",
            "answermode");

    private Validation() {}

    /** Checks the headers by which a message is matched to a transaction and answered. */
    static void requireReadable(SipMessage message) {
        message.topVia();
        message.callId();
        message.from();
        message.to();
        String method = message.cseq().method();
        if (message instanceof SipRequest request && !request.method().equals(method)) {
            throw new BadMessageException("the method in CSeq is not the request's");
        }
    }

    static void requireServable(SipRequest request) {
        Uri uri = Uri.tryParse(request.uri())
                .orElseThrow(() -> new BadMessageException("the Request-URI is not a valid URI"));
        if (!uri.isSip() && !uri.scheme().equals("tel")) {
            throw new BadMessageException(416, "the Request-URI is neither sip: nor tel:");
        }
        if (request.method().equals("INVITE")
                && request.header("Max-Forwards")
                        .filter(hops ->
                                hops.startsWith("0") && hops.replace("0", "").isEmpty())
                        .isPresent()) {
            throw new BadMessageException(483, "Max-Forwards is 0");
        }
        List<String> unsupported = request.headers().items("Require").stream()
                .filter(tag -> !EXTENSIONS.contains(tag.toLowerCase(Locale.ROOT)))
                .toList();
        if (!unsupported.isEmpty()) {
            String tags = String.join(", ", unsupported);
            throw new BadMessageException(
                    420, "the extension " + tags + " is not supported", Headers.of("Unsupported", tags));
        }
    }
}

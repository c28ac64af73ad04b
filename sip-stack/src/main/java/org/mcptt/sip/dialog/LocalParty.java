package org.mcptt.sip.dialog;

import java.util.function.Predicate;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transport.Link;

/**
 * How we appear in a dialog, and whom we listen to in it.
 *
 * @param contact the Contact header's value
 */
public record LocalParty(String contact, Predicate<Link> trusts) {
    static final Headers CAPABILITIES = Headers.of(
            "Allow",
            "INVITE, ACK, CANCEL, BYE, UPDATE, PRACK, INFO, OPTIONS",
            "Supported",
            "timer, 100rel, tdialog, norefersub, replaces");

    /** For an INVITE, an UPDATE, and their 2xx. */
    Headers headers() {
        return Headers.of("Contact", contact).with(CAPABILITIES);
    }

    /** For a request that means nothing in a call. */
    static SipResponse answerToOther(SipRequest request) {
        boolean harmless =
                request.method().equals("OPTIONS") || (request.method().equals("INFO") && request.body().length == 0);
        return SipResponse.of(harmless ? 200 : request.method().equals("PRACK") ? 481 : 405)
                .with(CAPABILITIES);
    }

    /** For an offer that comes while the last is unanswered: a pause of 0 to 10 s, spread by the branch (RFC 3261 14.2). */
    static SipResponse tooEarly(SipRequest request) {
        return SipResponse.of(500)
                .with(
                        "Retry-After",
                        String.valueOf(Math.floorMod(request.topVia().branch().hashCode(), 11)));
    }
}

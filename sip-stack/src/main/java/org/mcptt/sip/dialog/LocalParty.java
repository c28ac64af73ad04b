package org.mcptt.sip.dialog;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transport.Link;

/**
 * Our side's settings for a dialog.
 *
 * @param contact the value of our Contact header
 * @param trusts decides whether a request in the dialog is accepted from a given source
 * @param identityHeaders the headers that identify us in our re-INVITE, UPDATE and NOTIFY requests
 * @param peer the peer, if it may move during the dialog
 */
public record LocalParty(
        String contact,
        Predicate<Link> trusts,
        Headers identityHeaders,
        @Nullable MobilePeer peer) {
    static final Headers CAPABILITIES = Headers.of(
            "Allow",
            "INVITE, ACK, CANCEL, BYE, UPDATE, PRACK, INFO, OPTIONS",
            "Supported",
            "timer, 100rel, tdialog, norefersub, replaces");

    public LocalParty(String contact, Predicate<Link> trusts) {
        this(contact, trusts, Headers.NONE, null);
    }

    /** Returns a copy whose requests have this URI in P-Asserted-Identity (RFC 3325). */
    public LocalParty asserting(String identity) {
        return new LocalParty(contact, trusts, Headers.of("P-Asserted-Identity", "<" + identity + ">"), peer);
    }

    /** Returns a copy whose dialogs follow this peer. */
    public LocalParty following(MobilePeer mobile) {
        return new LocalParty(contact, trusts, identityHeaders, mobile);
    }

    /** Returns the headers for an INVITE, an UPDATE, and their 2xx responses. */
    Headers headers() {
        return Headers.of("Contact", contact).with(CAPABILITIES);
    }

    /** Returns the response to a request for which a call has no other handling. */
    static SipResponse defaultResponse(SipRequest request) {
        boolean harmless =
                request.method().equals("OPTIONS") || (request.method().equals("INFO") && request.body().length == 0);
        return SipResponse.of(harmless ? 200 : request.method().equals("PRACK") ? 481 : 405)
                .with(CAPABILITIES);
    }

    /**
     * Returns the 500 for an offer that arrives while the previous one is unanswered (RFC 3261 14.2). Retry-After is 0
     * to 10 s, derived from the Via branch.
     */
    static SipResponse retryLater(SipRequest request) {
        return SipResponse.of(500)
                .with(
                        "Retry-After",
                        String.valueOf(Math.floorMod(request.topVia().branch().hashCode(), 11)));
    }
}

package org.mcptt.sip.transaction;

import static java.util.Objects.requireNonNull;

import gov.nist.core.NameValue;
import gov.nist.javax.sip.header.MaxForwards;
import gov.nist.javax.sip.header.To;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transport.Link;

/** A request inside JAIN-SIP. Its {@linkplain CoreHeaders core headers} are parsed, and the rest stays text. */
final class JainRequest extends SIPRequest {
    /** For a CANCEL or an ACK, if the INVITE has no Max-Forwards that JAIN-SIP can copy (RFC 3261 8.1.1.6). */
    private static final MaxForwards DEFAULT_MAX_FORWARDS = requireNonNull(CoreHeaders.maxForwards("70"));

    private final String transactionId;
    private final transient @Nullable SipRequest received;

    private JainRequest(SipRequest request, String transactionId, @Nullable SipRequest received) {
        this.transactionId = transactionId;
        this.received = received;
        this.requestLine = CoreHeaders.requestLine(request);
    }

    static JainRequest received(SipRequest request, TransactionKey key, Link source) {
        JainRequest converted = new JainRequest(request, key.id(), request);
        converted.markVia(source);
        CoreHeaders.attachIdentifiers(converted, request);
        return converted;
    }

    /** The request has our Via as its first line. Throws {@code BadMessageException} if a core header is unusable. */
    static JainRequest toSend(SipRequest request, String transactionId) {
        JainRequest converted = new JainRequest(request, transactionId, null);
        converted.addHeader(CoreHeaders.sentVia(request.topVia()));
        List<String> vias = request.headers().lines("Via");
        Headers rest = request.headers().without("Via");
        MaxForwards hops =
                request.header("Max-Forwards").map(CoreHeaders::maxForwards).orElse(null);
        if (hops == null) {
            converted.maxForwardsHeader = DEFAULT_MAX_FORWARDS;
        } else {
            converted.addHeader(hops);
            rest = rest.without("Max-Forwards");
        }
        List<String> routes = rest.lines("Route");
        if (!routes.isEmpty()) {
            converted.addHeader(CoreHeaders.routes(routes));
            rest = rest.without("Route");
        }
        CoreHeaders.attachIdentifiers(converted, request);
        for (String name : CoreHeaders.IDENTIFIERS) {
            rest = rest.without(name);
        }
        TextHeaders.attach(converted, rest.with("Via", vias.subList(1, vias.size())), request.body());
        return converted;
    }

    /** The whole request, if it is one that we received. */
    SipRequest received() {
        return requireNonNull(received);
    }

    /** Adds {@code received} and {@code rport} to the top Via, which a JAIN-SIP transport would do (RFC 3261 18.2.1). */
    void markVia(Link source) {
        setHeader(CoreHeaders.receivedVia(received().topVia().receivedFrom(source.remote())));
    }

    /** Has JAIN-SIP build the response to this request (RFC 3261 8.2.6), and adds the given one's headers and body. */
    SIPResponse responseFor(SipResponse response, String localTag) {
        SIPResponse built = createResponse(response.status(), response.reason());
        if (Responses.needsTag(received(), response)) {
            // Unlike setTag, this takes any text, such as the tag of a dialog that another process began.
            ((To) built.getTo()).setParameter(new NameValue("tag", localTag));
        }
        List<String> vias = received().headers().items("Via");
        Headers rest = Headers.NONE
                .with("Via", vias.subList(1, vias.size()))
                .with(Responses.optionalEchoes(received(), response))
                .with(response.headers());
        TextHeaders.attach(built, rest, response.body());
        return built;
    }

    /** Keeps only the core headers. */
    void discardContent() {
        removeHeader(TextHeaders.NAME);
        removeContent();
    }

    /** JAIN-SIP's id is the branch alone, so that two peers that chose the same branch would share a transaction. */
    @Override
    public String getTransactionId() {
        return transactionId;
    }

    /** JAIN-SIP detects merged requests only for its own dialogs, so the id would never be used. */
    @Override
    public @Nullable String getMergeId() {
        return null;
    }

    /** JAIN-SIP would demand Max-Forwards, Contact, Event and Subscription-State. {@link Validation} decides instead. */
    @Override
    public void checkHeaders() {}
}

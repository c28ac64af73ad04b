package org.mcptt.sip.dialog;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.CSeq;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.NameAddress;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Hop;

/**
 * The complete state of a SIP dialog (RFC 3261 12). It is plain data, so any process can build the next request from
 * it.
 */
public record Dialog(
        String callId,
        String localUri,
        String localTag,
        String remoteUri,
        String remoteTag,
        String remoteTarget,
        List<String> routeSet,
        long localSequence,
        long remoteSequence,
        Flow flow) {

    /** The local CSeq jumps by this much after a takeover. RFC 3261 12.2.2 requires the peer to accept a gap. */
    private static final long TAKEOVER_CSEQ_GAP = 1000;

    public Dialog {
        routeSet = List.copyOf(routeSet);
    }

    /**
     * Creates the dialog of a UAS (RFC 3261 12.1.1). Throws {@link BadMessageException} if requests could not be routed
     * back to the peer.
     */
    static Dialog asUas(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        NameAddress contact = request.contact()
                .orElseThrow(() -> new BadMessageException("the Contact header is missing or holds no SIP URI"));
        List<String> routes = request.headers().items("Record-Route");
        if (!routes.isEmpty() && routeUri(routes.get(0)).isEmpty()) {
            throw new BadMessageException("Record-Route holds no SIP URI");
        }
        return new Dialog(
                request.callId(),
                request.to().uri().text(),
                transaction.localTag(),
                request.from().uri().text(),
                request.from().tag(),
                contact.uri().text(),
                routes,
                0,
                request.cseq().number(),
                Flow.back(request, transaction.source()));
    }

    /**
     * Creates the dialog of a UAC (RFC 3261 12.1.2). If the response gives no usable route, later requests go to the
     * same next hop as the first.
     */
    static Dialog asUac(SipRequest request, SipResponse response, Flow flow) {
        List<String> routes = response.headers().items("Record-Route");
        Collections.reverse(routes);
        Optional<NameAddress> contact = response.contact();
        boolean usable =
                routes.isEmpty() ? contact.isPresent() : routeUri(routes.get(0)).isPresent();
        return new Dialog(
                request.callId(),
                request.from().uri().text(),
                request.from().tag(),
                request.to().uri().text(),
                response.to().tag(),
                contact.map(address -> address.uri().text()).orElse(request.uri()),
                usable ? routes : List.of("<sip:" + Uri.bracketed(flow.host()) + ":" + flow.port() + ";lr>"),
                request.cseq().number(),
                -1,
                flow);
    }

    private static Optional<Uri> routeUri(String route) {
        return NameAddress.tryParse(route).map(NameAddress::uri).filter(Uri::isSip);
    }

    /** Builds a request within the dialog (RFC 3261 12.2.1.1). */
    SipRequest request(String method, long sequence) {
        String uri = remoteTarget;
        List<String> routes = routeSet;
        if (!routeSet.isEmpty() && !next().parameters().has("lr")) {
            uri = next().text();
            routes = new ArrayList<>(routeSet.subList(1, routeSet.size()));
            routes.add("<" + remoteTarget + ">");
        }
        return SipRequest.of(
                method,
                uri,
                Headers.of("Max-Forwards", "70")
                        .with("Route", routes)
                        .with(Headers.of(
                                "From",
                                "<" + localUri + ">;tag=" + localTag,
                                "To",
                                "<" + remoteUri + ">" + (remoteTag.isEmpty() ? "" : ";tag=" + remoteTag),
                                "Call-ID",
                                callId,
                                "CSeq",
                                new CSeq(sequence, method).toString())));
    }

    Hop nextHop() {
        return flow.towards(next());
    }

    private Uri next() {
        return routeSet.isEmpty()
                ? Uri.parse(remoteTarget)
                : routeUri(routeSet.get(0)).orElseThrow();
    }

    Dialog withSequences(long local, long remote) {
        return new Dialog(
                callId, localUri, localTag, remoteUri, remoteTag, remoteTarget, routeSet, local, remote, flow);
    }

    /**
     * Returns the dialog for a process that takes it over. The CSeq jumps, because the previous owner may have sent
     * requests that this record does not show.
     */
    Dialog takenOver() {
        return withSequences(localSequence + TAKEOVER_CSEQ_GAP, remoteSequence);
    }

    Dialog on(Flow next) {
        return new Dialog(
                callId,
                localUri,
                localTag,
                remoteUri,
                remoteTag,
                remoteTarget,
                routeSet,
                localSequence,
                remoteSequence,
                next);
    }

    /** Returns the dialog after a target refresh (RFC 3261 12.2). */
    Dialog retargeted(SipMessage message, Flow latest) {
        String target = message.contact().map(contact -> contact.uri().text()).orElse(remoteTarget);
        return new Dialog(
                callId,
                localUri,
                localTag,
                remoteUri,
                remoteTag,
                target,
                routeSet,
                localSequence,
                remoteSequence,
                latest);
    }
}

package org.mcptt.sip.transaction;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.function.Consumer;
import javax.sip.SipException;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Tokens;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;

/**
 * Takes a request from the network to its handler, in two steps. {@link #admit} comes before JAIN-SIP and answers statelessly
 * whatever is refused, so that a flood costs no parsing and no memory. {@link #dispatch} gets the rest from JAIN-SIP.
 */
final class RequestAdmission {
    private final SipEndpoint endpoint;
    private final AdmissionQueue queue;
    private RequestHandler handler = transaction -> transaction.respond(SipResponse.of(503));

    RequestAdmission(SipEndpoint endpoint, AdmissionQueue queue) {
        this.endpoint = endpoint;
        this.queue = queue;
    }

    void setHandler(RequestHandler requests) {
        handler = requests;
    }

    /** @param slots what the request would take in the {@link AdmissionQueue} */
    void admit(SipRequest request, Link source, int slots) {
        TransactionKey key = TransactionKey.of(request);
        ServerTransaction known = endpoint.transactions.server(key);
        if (request.method().equals("ACK")) {
            admitAck(request, key, source, known != null);
            return;
        }
        if (known != null) {
            known.onRetransmission(request, key, source);
            return;
        }
        Optional<SipResponse> screened = handler.screen(request, source);
        if (screened.isPresent()) {
            respondStatelessly(request, source, screened.get());
        } else if (request.method().equals("CANCEL")) {
            admitCancel(request, key, source, slots);
        } else if (!request.to().tag().isEmpty()) {
            admitInDialog(request, key, source);
        } else if (handler.isStray(request, source)) {
            handler.stray(request, source, () -> {
                if (endpoint.transactions.server(key) == null) {
                    admitInitial(request, key, source, slots);
                }
            });
        } else {
            admitInitial(request, key, source, slots);
        }
    }

    private void admitAck(SipRequest ack, TransactionKey key, Link source, boolean inviteIsKnown) {
        if (inviteIsKnown && endpoint.stack.serverTransaction(key.id()) != null) {
            endpoint.passToStack(ack, key, source);
        } else if (inviteIsKnown || endpoint.dialogOf(ack) != null) {
            deliverAck(ack, source);
        } else if (Tokens.isShapedLikeOne(ack.to().tag())) {
            // The tag of a stateless response has another shape, so the ACKs of an overload stop here.
            handler.stray(ack, source, () -> {});
        }
    }

    /** The ACK of a 2xx belongs to a dialog and to no transaction (RFC 3261 17.1.1.3), so JAIN-SIP has no work with it. */
    private void deliverAck(SipRequest ack, Link source) {
        DialogHandler dialog = endpoint.dialogOf(ack);
        if (dialog != null && dialog.trusts(source)) {
            dialog.onAck(ack);
        }
    }

    /** RFC 3261 9.2. */
    private void admitCancel(SipRequest cancel, TransactionKey key, Link source, int slots) {
        TransactionKey cancelled = TransactionKey.cancelledBy(cancel);
        if (queue.runAfter(cancelled, () -> admit(cancel, source, slots))) {
            return;
        }
        ServerTransaction invite = endpoint.transactions.server(cancelled);
        if (invite == null) {
            stray(cancel, source);
        } else if (invite.isFromSameHost(source)) {
            endpoint.passToStack(cancel, key, source);
        } else {
            respondStatelessly(cancel, source, SipResponse.of(403));
        }
    }

    private void admitInDialog(SipRequest request, TransactionKey key, Link source) {
        DialogHandler dialog = endpoint.dialogOf(request);
        if (dialog == null) {
            stray(request, source);
        } else {
            dialog.screen(request, source)
                    .ifPresentOrElse(
                            refusal -> respondStatelessly(request, source, refusal),
                            () -> endpoint.passToStack(request, key, source));
        }
    }

    private void admitInitial(SipRequest request, TransactionKey key, Link source, int slots) {
        AdmissionQueue.Job job = new AdmissionQueue.Job() {
            @Override
            public int slots() {
                return slots;
            }

            @Override
            public void serve() {
                endpoint.passToStack(request, key, source);
            }

            @Override
            public void shed() {
                respondStatelessly(request, source, handler.shed(request));
            }
        };
        handler.triage(request, source).ifPresentOrElse(triage -> queue.add(key, triage, job), job::serve);
    }

    private void stray(SipRequest request, Link source) {
        handler.stray(request, source, () -> respondStatelessly(request, source, SipResponse.of(481)));
    }

    /** Takes an admitted request that JAIN-SIP has found to be new. The ACK of a failure does not get this far. */
    void dispatch(JainRequest admitted) {
        SipRequest request = admitted.received();
        if (request.method().equals("ACK")) {
            deliverAck(request, ((LinkChannel) admitted.getMessageChannel()).link);
        } else if (request.method().equals("CANCEL")) {
            ServerTransaction invite =
                    requireNonNull(endpoint.transactions.server(TransactionKey.cancelledBy(request)));
            newTransaction(admitted, invite.localTag()).respond(SipResponse.of(200));
            invite.cancelled();
        } else if (request.to().tag().isEmpty()) {
            serve(newTransaction(admitted, Tokens.next()), handler::onRequest);
        } else {
            serve(newTransaction(admitted, request.to().tag()), requireNonNull(endpoint.dialogOf(request))::onRequest);
        }
    }

    private ServerTransaction newTransaction(JainRequest request, String localTag) {
        try {
            return new ServerTransaction(
                    endpoint,
                    (JainServerTransaction) endpoint.stack.provider().getNewServerTransaction(request),
                    localTag);
        } catch (SipException e) {
            throw new IllegalStateException("JAIN-SIP refused a transaction for a " + request.getMethod(), e);
        }
    }

    private static void serve(ServerTransaction transaction, Consumer<ServerTransaction> service) {
        transaction.attempt(() -> {
            Validation.requireServable(transaction.request());
            transaction.requireUnmerged();
            service.accept(transaction);
        });
        transaction.sendTryingIfUnanswered();
    }

    void respondStatelessly(SipRequest request, Link source, SipResponse response) {
        byte[] octets = Responses.stateless(request, source, response).encode();
        try {
            endpoint.sender.respond(octets, Hop.back(request.topVia(), source), source);
        } catch (BadMessageException noVia) {
            source.send(octets);
        }
    }
}

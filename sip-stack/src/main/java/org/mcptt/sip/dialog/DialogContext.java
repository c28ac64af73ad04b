package org.mcptt.sip.dialog;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.transaction.ClientTransaction;
import org.mcptt.sip.transaction.DialogHandler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transport.Flow;

/** Holds the current state of one dialog on our side. It numbers outgoing requests and validates incoming ones. */
final class DialogContext {
    /** Allows one response to a challenge, and one more in case the nonce has become stale. */
    private static final int MAX_CHALLENGE_RESPONSES = 2;

    final SipEndpoint endpoint;
    LocalParty local;

    /** Returns a request with credentials for a 401 or 407, or empty if the challenge cannot be answered. */
    BiFunction<SipRequest, SipResponse, Optional<SipRequest>> challenged = (request, challenge) -> Optional.empty();

    /** This is null unless the peer may move, which it cannot behind a proxy. */
    private final @Nullable PeerTracker tracker;

    private Dialog dialog;

    /** Runs whenever a CSeq number, the remote target or the flow changes. */
    Runnable changed = () -> {};

    DialogContext(SipEndpoint endpoint, Dialog dialog, LocalParty local) {
        this.endpoint = endpoint;
        this.dialog = dialog;
        this.local = local;
        this.tracker =
                local.peer() == null || !dialog.routeSet().isEmpty() ? null : new PeerTracker(this, local.peer());
    }

    /** Creates the dialog that this INVITE starts. Its responses follow the peer, as the dialog's requests do. */
    static DialogContext answering(ServerTransaction invite, LocalParty local) {
        DialogContext context = new DialogContext(invite.endpoint(), Dialog.asUas(invite), local);
        if (context.tracker != null) {
            context.tracker.received(invite);
        }
        return context;
    }

    /** Takes over a dialog from another process. */
    static DialogContext resuming(SipEndpoint endpoint, Dialog dialog, LocalParty local) {
        endpoint.adopt(dialog.callId());
        return new DialogContext(endpoint, dialog.takenOver(), local);
    }

    Dialog dialog() {
        return dialog;
    }

    void register(DialogHandler handler) {
        endpoint.enter(dialog.callId(), dialog.localTag(), tracker == null ? handler : tracker.guarding(handler));
        if (tracker != null) {
            tracker.start();
        }
    }

    void unregister(DialogHandler handler) {
        endpoint.leave(dialog.callId(), dialog.localTag(), tracker == null ? handler : tracker.guarding(handler));
        if (tracker != null) {
            tracker.stop();
        }
    }

    SipRequest next(String method) {
        update(dialog.withSequences(dialog.localSequence() + 1, dialog.remoteSequence()));
        return dialog.request(method, dialog.localSequence());
    }

    ClientTransaction send(SipRequest request, Consumer<SipResponse> responses) {
        return send(request, responses, (again, transaction) -> {});
    }

    /** Sends a request. If it is challenged and sent again with credentials, {@code resent} is told. */
    ClientTransaction send(
            SipRequest request, Consumer<SipResponse> responses, BiConsumer<SipRequest, ClientTransaction> resent) {
        return attempt(request, responses, resent, MAX_CHALLENGE_RESPONSES);
    }

    private ClientTransaction attempt(
            SipRequest request,
            Consumer<SipResponse> responses,
            BiConsumer<SipRequest, ClientTransaction> resent,
            int left) {
        return transmit(request, response -> {
            Optional<SipRequest> answer = left > 0 && (response.status() == 401 || response.status() == 407)
                    ? challenged.apply(request, response)
                    : Optional.empty();
            if (answer.isEmpty()) {
                responses.accept(response);
                return;
            }
            // Other requests may have used CSeq numbers since the first attempt.
            SipRequest again = answer.get()
                    .withHeaders(answer.get()
                            .headers()
                            .replace("CSeq", next(request.method()).required("CSeq")));
            resent.accept(again, attempt(again, responses, resent, left - 1));
        });
    }

    /** Sends an OPTIONS and returns its final response. */
    CompletableFuture<SipResponse> ask() {
        CompletableFuture<SipResponse> answer = new CompletableFuture<>();
        send(next("OPTIONS"), response -> {
            if (!response.isProvisional()) {
                answer.complete(response);
            }
        });
        return answer;
    }

    private ClientTransaction transmit(SipRequest request, Consumer<SipResponse> responses) {
        return tracker == null
                ? endpoint.send(request, dialog.nextHop(), dialog.flow(), responses)
                : FollowingRequest.send(endpoint, tracker.peer, request, responses);
    }

    /** Sends the ACK for a 2xx, and returns a task that retransmits it. */
    Runnable acknowledge(long sequence) {
        return acknowledge(sequence, Optional.empty());
    }

    /** @param answer the answer to the offer in the 2xx, if that had one */
    Runnable acknowledge(long sequence, Optional<Sdp> answer) {
        SipRequest bare = dialog.request("ACK", sequence);
        SipRequest ack = answer.map(sdp -> bare.withBody(sdp.toBody())).orElse(bare);
        return tracker != null ? tracker.acknowledge(ack) : endpoint.acknowledge(ack, dialog.nextHop(), dialog.flow());
    }

    /** {@linkplain #check Checks} an incoming request, and records its CSeq. */
    void validate(SipRequest request) {
        check(request);
        update(dialog.withSequences(
                dialog.localSequence(), Math.max(request.cseq().number(), dialog.remoteSequence())));
    }

    /**
     * Checks the From tag and CSeq of an incoming request (RFC 3261 12.2.2). A BYE is accepted even out of order,
     * because its sender has left the session anyway.
     */
    void check(SipRequest request) {
        if (!request.from().tag().equals(dialog.remoteTag())) {
            throw new BadMessageException(481, "the From tag is not this dialog's");
        }
        long number = request.cseq().number();
        if (number <= dialog.remoteSequence() && !request.method().equals("BYE")) {
            throw new BadMessageException(500, "CSeq is out of order", Headers.of("Retry-After", "1"));
        }
    }

    void retarget(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        update(dialog.retargeted(request, tracker == null ? Flow.back(request, transaction.source()) : dialog.flow()));
    }

    void retarget(SipResponse response) {
        update(dialog.retargeted(response, dialog.flow()));
    }

    void move(Flow flow) {
        update(dialog.on(flow));
    }

    private void update(Dialog next) {
        dialog = next;
        changed.run();
    }
}

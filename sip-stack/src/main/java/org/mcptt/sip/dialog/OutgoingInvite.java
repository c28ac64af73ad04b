package org.mcptt.sip.dialog;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.Multipart;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.transaction.ClientTransaction;
import org.mcptt.sip.transaction.DialogHandler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Link;

/**
 * The UAC side of an initial INVITE. If the INVITE forks into several dialogs, only the first to be answered is kept.
 */
public final class OutgoingInvite {
    private static final int MAX_FORKS = 16;
    private static final int MAX_ATTEMPTS = 4;

    /**
     * Receives the outcome. Either {@link #accepted} or {@link #failed} is called, unless the INVITE is cancelled
     * first.
     */
    public interface Listener extends Session.Listener {
        /** A 18x response has arrived. */
        void progress(SipResponse response);

        /**
         * A 2xx has arrived and has been acknowledged.
         *
         * @param answer the peer's latest SDP, from the 2xx or from an earlier response or UPDATE in its dialog; empty if none had valid SDP
         */
        void accepted(Session session, SipResponse response, Optional<Sdp> answer);

        void failed(SipResponse response);

        /** Returns the request to send after a 401 or 407, or empty if the challenge cannot be answered. */
        @Override
        default Optional<SipRequest> challenged(SipRequest request, SipResponse challenge) {
            return Optional.empty();
        }

        /**
         * Returns the answer to an offer in an early dialog's UPDATE (RFC 3311 5.2). Throws {@link BadMessageException} to reject it. Several forks may each send offers, so {@link #accepted} is given the SDP that counts.
         */
        default Sdp answerEarly(Sdp offer) {
            throw new BadMessageException(488, "the media cannot be changed before the call is answered");
        }
    }

    /** The state of one fork, which is identified by its To tag. */
    private static final class Fork {
        long rseq;
        long sequence;
        long remoteSequence = -1;

        /** Whether a reliable provisional response had the answer, which allows the peer to make a new offer. */
        boolean negotiated;

        /** The peer's latest SDP. */
        @Nullable
        Sdp remote;

        /** Our answer to the peer's latest UPDATE, or null if it has sent no offer. */
        @Nullable
        Sdp local;

        @Nullable
        Runnable acknowledgeAgain;

        /** Takes a response's SDP, unless it repeats an answer that an UPDATE has replaced (RFC 6337 3.1.1). */
        void takeAnswer(Sdp answer) {
            if (local == null || answer.version() > requireNonNull(remote).version()) {
                remote = answer;
            }
        }
    }

    private final SipEndpoint endpoint;
    private final Flow flow;
    private final LocalParty local;
    private @Nullable Sdp offer;
    private final Map<String, Fork> forks = new HashMap<>(2);
    private final DialogHandler early = new EarlyDialog();
    private SipRequest request;
    private @Nullable ClientTransaction transaction;
    private @Nullable Listener listener;
    private UnaryOperator<SipRequest> lateBye = bye -> bye;
    private int attempts;

    /** The latest 18x with a To tag, while the outcome is awaited. */
    private @Nullable SipResponse lastProgress;

    /**
     * Prepares the INVITE. Nothing is sent yet.
     *
     * @param request the INVITE without Contact and body
     * @param others the body parts that follow the offer
     */
    public OutgoingInvite(
            SipEndpoint endpoint, Flow flow, LocalParty local, SipRequest request, Sdp offer, List<Body> others) {
        this.endpoint = endpoint;
        this.flow = flow;
        this.local = local;
        this.offer = offer;
        this.request = request.with(local.headers())
                .with("Session-Expires", String.valueOf(SessionInterval.DEFAULT_SECONDS))
                .withBody(Multipart.after(offer.toBody(), others));
    }

    public void send(Listener events) {
        listener = events;
        endpoint.enter(request.callId(), request.from().tag(), early);
        attempt(request);
    }

    /** Returns whether any response has arrived, even a 100 Trying. */
    public boolean isHeard() {
        return attempts > 1 || (transaction != null && transaction.isHeard());
    }

    /** Sends an OPTIONS within the latest early dialog and returns its final response, or empty if there is none. */
    public Optional<CompletableFuture<SipResponse>> ask() {
        Fork fork = lastProgress == null ? null : forks.get(lastProgress.to().tag());
        if (lastProgress == null || fork == null) {
            return Optional.empty();
        }
        DialogContext context = contextOf(lastProgress, fork);
        CompletableFuture<SipResponse> answer = context.ask();
        fork.sequence = context.dialog().localSequence();
        return Optional.of(answer);
    }

    /** Returns whether no server has responded yet, but several are being tried (RFC 3263 4.3). */
    public boolean isFailingOver() {
        return transaction != null && transaction.isFailingOver();
    }

    /**
     * Cancels the INVITE; the listener is not called again. A 2xx that crosses the CANCEL gets an ACK and then a BYE.
     */
    public void cancel() {
        if (stopWaiting() != null && transaction != null) {
            transaction.cancel();
        }
    }

    /** Like {@link #cancel()}, but {@code details} adds headers or a body to the BYE for a crossing 2xx. */
    public void cancel(UnaryOperator<SipRequest> details) {
        lateBye = details;
        cancel();
    }

    private void attempt(SipRequest next) {
        attempts++;
        request = next;
        forks.clear();
        Consumer<SipResponse> responses = response -> {
            if (response.isProvisional()) {
                onProvisional(response);
            } else if (response.isSuccess()) {
                onSuccess(response);
            } else {
                onFailure(response);
            }
        };
        transaction = local.peer() == null
                ? endpoint.send(next, flow.hop(), responses)
                : FollowingRequest.send(endpoint, local.peer(), next, responses);
        transaction.onLateSuccess(flow, this::onLateSuccess);
    }

    /** Ends the dialog of a 2xx that came through a server which was given up for another. */
    private void onLateSuccess(SipResponse response, Flow through) {
        if (forks.containsKey(response.to().tag())) {
            // It is a retransmission, or the same dialog has come through both servers.
            onSuccess(response);
            return;
        }
        Dialog dialog = Dialog.asUac(request, response, through);
        DialogContext context = new DialogContext(endpoint, dialog, local);
        requireNonNullElse(forkOf(response), new Fork()).acknowledgeAgain =
                context.acknowledge(response.cseq().number());
        context.send(context.next("BYE"), ignored -> {});
    }

    private void onProvisional(SipResponse response) {
        Fork fork = response.status() == 100 ? null : forkOf(response);
        if (fork == null) {
            return;
        }
        Optional<Long> rseq = Prack.numberOf(response);
        if (rseq.isPresent()) {
            if (!Prack.isNext(rseq.get(), fork.rseq)) {
                return;
            }
            fork.rseq = rseq.get();
            DialogContext context = contextOf(response, fork);
            Prack.send(context, fork.rseq, request);
            fork.sequence = context.dialog().localSequence();
        }
        Bodies.readableSdp(response).ifPresent(answer -> {
            fork.takeAnswer(answer);
            fork.negotiated |= rseq.isPresent();
        });
        if (listener != null) {
            lastProgress = response.to().tag().isEmpty() ? lastProgress : response;
            listener.progress(response);
        }
    }

    private void onSuccess(SipResponse response) {
        Fork fork = requireNonNullElse(forkOf(response), new Fork());
        if (fork.acknowledgeAgain != null) {
            fork.acknowledgeAgain.run();
            return;
        }
        DialogContext context = contextOf(response, fork);
        fork.acknowledgeAgain = context.acknowledge(request.cseq().number());
        // The transaction keeps this object for 32 s, for answers from other forks, so keep only the headers they need.
        request =
                SipRequest.of(request.method(), request.uri(), request.headers().only("From", "To", "Call-ID", "CSeq"));
        Listener waiting = stopWaiting();
        if (waiting == null) {
            context.send(lateBye.apply(context.next("BYE")), ignored -> {});
            return;
        }
        Session session = new Session(context, requireNonNullElse(fork.local, requireNonNull(offer)), true, waiting);
        offer = null;
        session.accepted(response);
        Bodies.readableSdp(response).ifPresent(fork::takeAnswer);
        waiting.accepted(session, response, Optional.ofNullable(fork.remote));
    }

    private void onFailure(SipResponse response) {
        if (listener == null) {
            return;
        }
        Optional<SipRequest> again = response.status() == 401 || response.status() == 407
                ? listener.challenged(request, response)
                : SessionInterval.raised(request, response)
                        .map(headers -> request.withHeaders(headers).next());
        if (again.isPresent() && attempts < MAX_ATTEMPTS) {
            attempt(again.get());
        } else {
            requireNonNull(stopWaiting()).failed(response);
        }
    }

    private @Nullable Fork forkOf(SipResponse response) {
        String tag = response.to().tag();
        return forks.size() < MAX_FORKS ? forks.computeIfAbsent(tag, first -> new Fork()) : forks.get(tag);
    }

    private DialogContext contextOf(SipResponse response, Fork fork) {
        Dialog dialog =
                Dialog.asUac(request, response, requireNonNull(transaction).flow(flow));
        return new DialogContext(
                endpoint,
                dialog.withSequences(Math.max(dialog.localSequence(), fork.sequence), fork.remoteSequence),
                local);
    }

    /** Stops waiting for the outcome. Returns the listener, or null if the wait had already ended. */
    private @Nullable Listener stopWaiting() {
        Listener waiting = listener;
        listener = null;
        lastProgress = null;
        endpoint.leave(request.callId(), request.from().tag(), early);
        return waiting;
    }

    /** Handles the requests that are sent before the 2xx, or that overtake it (RFC 5407 3.1). */
    private final class EarlyDialog implements DialogHandler {
        @Override
        public boolean trusts(Link source) {
            return local.trusts().test(source);
        }

        @Override
        public Optional<SipResponse> screen(SipRequest received, Link source) {
            return local.peer() == null || trusts(source)
                    ? DialogHandler.super.screen(received, source)
                    : PeerTracker.screen(endpoint, local.peer(), received, source, any -> {});
        }

        @Override
        public void onRequest(ServerTransaction inDialog) {
            SipRequest received = inDialog.request();
            Fork fork = forks.get(received.from().tag());
            if (received.method().equals("BYE")) {
                inDialog.respond(SipResponse.of(200));
                Listener waiting = requireNonNull(listener);
                cancel();
                waiting.failed(SipResponse.local(480, "BYE came before the answer"));
            } else if (received.method().equals("UPDATE") && received.body().length == 0) {
                inDialog.respond(SipResponse.of(200).with(local.headers()));
            } else if (received.method().equals("UPDATE") && fork != null && fork.negotiated) {
                onUpdate(inDialog, fork);
            } else if (received.method().equals("UPDATE") || received.method().equals("INVITE")) {
                // Our first offer is still unanswered, or our INVITE is still in progress (RFC 3261 14.2).
                inDialog.respond(SipResponse.of(491));
            } else {
                inDialog.respond(LocalParty.defaultResponse(received));
            }
        }

        private void onUpdate(ServerTransaction update, Fork fork) {
            long sequence = update.request().cseq().number();
            if (sequence <= fork.remoteSequence) {
                throw new BadMessageException(500, "CSeq is out of order", Headers.of("Retry-After", "1"));
            }
            fork.remoteSequence = sequence;
            SipResponse success = SipResponse.of(200).with(local.headers());
            Sdp offered = Bodies.of(update.request()).sdp().orElse(null);
            if (offered == null) {
                update.respond(success);
                return;
            }
            Sdp answer = requireNonNull(listener)
                    .answerEarly(offered)
                    .following(requireNonNullElse(fork.local, requireNonNull(offer)));
            fork.local = answer;
            fork.remote = offered;
            update.respond(success.withBody(answer.toBody()));
        }
    }
}

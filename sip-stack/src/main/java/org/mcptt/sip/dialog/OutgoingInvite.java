package org.mcptt.sip.dialog;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.Multipart;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.transaction.ClientTransaction;
import org.mcptt.sip.transaction.DialogHandler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Link;

/** An INVITE of ours, with every dialog that it brings about. Only the first to be answered is kept. */
public final class OutgoingInvite {
    private static final int MOST_FORKS = 16;
    private static final int MOST_ATTEMPTS = 4;

    /** Hears one of {@link #accepted} and {@link #failed}, unless the INVITE is cancelled first. */
    public interface Listener extends Session.Listener {
        /** A 18x. */
        void progress(SipResponse response);

        /**
         * The 2xx has been acknowledged.
         *
         * @param answer from the 2xx or an earlier response in its dialog; absent if none had readable SDP
         */
        void accepted(Session session, SipResponse response, Optional<Sdp> answer);

        void failed(SipResponse response);

        /** The request to send in answer to a 401 or 407, if there is one. */
        default Optional<SipRequest> challenged(SipRequest request, SipResponse challenge) {
            return Optional.empty();
        }
    }

    /** What one To tag has told us. */
    private static final class Fork {
        long rseq;
        long sequence;

        @Nullable
        Sdp answer;

        @Nullable
        Runnable acknowledgeAgain;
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

    /**
     * @param request without Contact and body
     * @param others body parts to follow the offer
     */
    public OutgoingInvite(
            SipEndpoint endpoint, Flow flow, LocalParty local, SipRequest request, Sdp offer, List<Body> others) {
        this.endpoint = endpoint;
        this.flow = flow;
        this.local = local;
        this.offer = offer;
        this.request = request.with(local.headers())
                .with("Session-Expires", String.valueOf(SessionInterval.USUAL))
                .withBody(Multipart.after(offer.toBody(), others));
    }

    public void send(Listener events) {
        listener = events;
        endpoint.enter(request.callId(), request.from().tag(), early);
        attempt(request);
    }

    /** Whether anything has come back, if only a 100. */
    public boolean isHeard() {
        return attempts > 1 || (transaction != null && transaction.isHeard());
    }

    /** The listener hears no more. An answer that crosses the CANCEL is acknowledged and ended. */
    public void cancel() {
        if (settle() != null && transaction != null) {
            transaction.cancel();
        }
    }

    /** As {@link #cancel()}, where {@code details} adds to the BYE for such an answer. */
    public void cancel(UnaryOperator<SipRequest> details) {
        lateBye = details;
        cancel();
    }

    private void attempt(SipRequest next) {
        attempts++;
        request = next;
        forks.clear();
        transaction = endpoint.send(next, flow.hop(), response -> {
            if (response.isProvisional()) {
                onProvisional(response);
            } else if (response.isSuccess()) {
                onSuccess(response);
            } else {
                onFailure(response);
            }
        });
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
            DialogEnd end = endOf(response, fork);
            Prack.send(end, fork.rseq, request);
            fork.sequence = end.dialog().localSequence();
        }
        Bodies.readableSdp(response).ifPresent(answer -> fork.answer = answer);
        if (listener != null) {
            listener.progress(response);
        }
    }

    private void onSuccess(SipResponse response) {
        Fork fork = requireNonNullElse(forkOf(response), new Fork());
        if (fork.acknowledgeAgain != null) {
            fork.acknowledgeAgain.run();
            return;
        }
        DialogEnd end = endOf(response, fork);
        fork.acknowledgeAgain = end.acknowledge(request.cseq().number());
        // The transaction keeps this object for 32 s, for answers from other forks.
        request =
                SipRequest.of(request.method(), request.uri(), request.headers().only("From", "To", "Call-ID", "CSeq"));
        Listener waiting = settle();
        if (waiting == null) {
            end.send(lateBye.apply(end.next("BYE")), ignored -> {});
            return;
        }
        Session session = new Session(end, requireNonNull(offer), true, waiting);
        offer = null;
        session.accepted(response);
        waiting.accepted(session, response, Bodies.readableSdp(response).or(() -> Optional.ofNullable(fork.answer)));
    }

    private void onFailure(SipResponse response) {
        if (listener == null) {
            return;
        }
        Optional<SipRequest> again = response.status() == 401 || response.status() == 407
                ? listener.challenged(request, response)
                : SessionInterval.raised(request, response)
                        .map(headers -> request.withHeaders(headers).next());
        if (again.isPresent() && attempts < MOST_ATTEMPTS) {
            attempt(again.get());
        } else {
            requireNonNull(settle()).failed(response);
        }
    }

    private @Nullable Fork forkOf(SipResponse response) {
        String tag = response.to().tag();
        return forks.size() < MOST_FORKS ? forks.computeIfAbsent(tag, first -> new Fork()) : forks.get(tag);
    }

    private DialogEnd endOf(SipResponse response, Fork fork) {
        Dialog dialog = Dialog.answered(request, response, flow);
        return new DialogEnd(
                endpoint, dialog.withSequences(Math.max(dialog.localSequence(), fork.sequence), -1), local);
    }

    /** Ends the wait, and returns who was waiting. */
    private @Nullable Listener settle() {
        Listener waiting = listener;
        listener = null;
        endpoint.leave(request.callId(), request.from().tag(), early);
        return waiting;
    }

    /** Requests that come before the 2xx, or that overtake it (RFC 5407 3.1). */
    private final class EarlyDialog implements DialogHandler {
        @Override
        public boolean trusts(Link source) {
            return local.trusts().test(source);
        }

        @Override
        public void onRequest(ServerTransaction inDialog) {
            SipRequest asked = inDialog.request();
            if (asked.method().equals("BYE")) {
                inDialog.respond(SipResponse.of(200));
                Listener waiting = requireNonNull(listener);
                cancel();
                waiting.failed(SipResponse.local(480, "BYE came before the answer"));
            } else if (asked.method().equals("UPDATE") && asked.body().length == 0) {
                inDialog.respond(SipResponse.of(200).with(local.headers()));
            } else if (asked.method().equals("UPDATE") || asked.method().equals("INVITE")) {
                inDialog.respond(SipResponse.of(491));
            } else {
                inDialog.respond(LocalParty.answerToOther(asked));
            }
        }
    }
}

package org.mcptt.sip.dialog;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.transaction.DialogHandler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transport.Link;

/** An established INVITE session: a dialog from its 2xx until its BYE. */
public final class Session {
    /**
     * The reason why a session ended without a call of {@link #bye}. For every reason except {@code BYE} we send the
     * BYE, unless {@link Listener#isInDoubt} is true.
     */
    public enum Ending {
        BYE,
        NO_ACK,
        NOT_REFRESHED,
        PEER_GONE,
        BAD_ANSWER
    }

    /** Supplies the session's SDP and receives its events. It is not called after the session has ended. */
    public interface Listener {
        /**
         * A re-INVITE, or an UPDATE with an offer, has arrived. The listener must accept or reject it, now or later.
         */
        default void changing(SessionChange change) {
            change.accept(Extras.NONE);
        }

        /** An INFO has arrived. */
        default void informed(McpttInfo info) {}

        /**
         * Returns the answer to a new offer. Throws {@link BadMessageException} to reject it and leave the session
         * unchanged.
         */
        Sdp answer(Sdp offer);

        /** Returns the offer for a re-INVITE that has no SDP. */
        Sdp offer();

        /** Returns the offer for a session refresh by re-INVITE, given our latest SDP that the peer accepted. */
        default Sdp refresh(Sdp latest) {
            return latest;
        }

        /** The answer to one of our later offers has arrived. Throws {@link BadMessageException} to end the session. */
        void answered(Sdp answer);

        /** The session has ended. {@code bye} is the peer's BYE, if it sent one. */
        void ended(Ending ending, Optional<SipRequest> bye);

        /** The session's {@link Session#state} has changed or is about to. */
        default void stateChanged() {}

        /**
         * Returns the request to send after a 401 or 407, or empty if the challenge cannot be answered. Unlike the
         * other methods, this is also called for our BYE.
         */
        default Optional<SipRequest> challenged(SipRequest request, SipResponse challenge) {
            return Optional.empty();
        }

        /** Returns whether another process may have taken the session over. If so, a failure ends it without a BYE. */
        default boolean isInDoubt() {
            return false;
        }
    }

    private final DialogContext context;
    private final Listener listener;
    private final Renegotiation renegotiation;
    private final AwaitedAck awaitedAck;
    private final DialogHandler handler = new Requests();
    private final CompletableFuture<Void> closed = new CompletableFuture<>();
    private @Nullable UnaryOperator<SipRequest> deferredBye;
    private @Nullable McpttInfo deferredInfo;

    private boolean confirmed;
    private boolean probing;
    private boolean ended;

    Session(DialogContext context, Sdp local, boolean weCalled, Listener listener) {
        this.context = context;
        this.listener = listener;
        this.confirmed = weCalled;
        this.awaitedAck = new AwaitedAck(context.endpoint.scheduler());
        this.renegotiation = new Renegotiation(this, context, local, weCalled, listener);
        context.register(handler);
        context.changed = listener::stateChanged;
        context.challenged = listener::challenged;
    }

    Session(DialogContext context, SessionState before, Listener listener) {
        this(context, before.local(), before.weCalled(), listener);
        confirmed = true;
        renegotiation.resume(before);
    }

    public SessionState state() {
        return renegotiation.state();
    }

    /** Returns true if no exchange is in progress that another process could not finish after a takeover. */
    public boolean isSettled() {
        return !awaitsAck() && renegotiation.isSettled();
    }

    /** Discards the session locally, without sending a BYE. */
    public void letGo() {
        ended = true;
        deferredBye = null;
        renegotiation.stop();
        stopAwaitingAck();
        leave();
    }

    /** Sends an OPTIONS within the dialog and returns its final response. A failure does not end the session. */
    public CompletableFuture<SipResponse> ask() {
        return ended
                ? CompletableFuture.completedFuture(SipResponse.local(481, "the session has ended"))
                : context.ask();
    }

    /** Changes our Contact. The peer learns it from the next re-INVITE or UPDATE (RFC 3261 12.2). */
    public void relocate(LocalParty local) {
        context.local = local;
    }

    public Dialog dialog() {
        return context.dialog();
    }

    /** Offers a change, such as hold, as soon as no other offer is outstanding. */
    public void offer(Sdp sdp) {
        offer(new Offer(sdp, Extras.NONE, false, response -> {}));
    }

    /** Withdraws an offer. If it has been sent, it is cancelled, and its final response is still reported. */
    public void withdraw(Offer offer) {
        withdraw(DeferredOffer.of(offer));
    }

    public void withdraw(DeferredOffer offer) {
        renegotiation.withdraw(offer);
    }

    /** Sends an INFO (TS 24.379 annex J), once our 2xx has been acknowledged. */
    public void inform(McpttInfo info) {
        if (awaitsAck()) {
            deferredInfo = info;
        } else if (!ended) {
            Info.send(context, info, () -> fail(Ending.PEER_GONE));
        }
    }

    /** Queues an offer. Offers are sent one at a time, in order. */
    public void offer(Offer offer) {
        offer(DeferredOffer.of(offer));
    }

    /**
     * Asks the peer for an offer. Returns false, and sends nothing, if another exchange is in progress.
     *
     * @param outcome gets the offer, or empty if the peer gave none
     */
    public boolean solicitOffer(Consumer<Optional<SolicitedOffer>> outcome) {
        return !ended && renegotiation.solicit(outcome);
    }

    public void offer(DeferredOffer offer) {
        if (!ended) {
            renegotiation.offer(offer);
        }
    }

    /** Checks with OPTIONS that the peer still has the dialog, and ends the session if not (RFC 3261 12.2.1.2). */
    public void probe() {
        if (!ended && !probing) {
            probing = true;
            var unused = ask().thenAccept(response -> {
                probing = false;
                if (meansGone(response)) {
                    fail(Ending.PEER_GONE);
                }
            });
        }
    }

    /** Completes when either side's BYE has been answered, or ours has timed out. */
    public CompletableFuture<Void> closed() {
        return closed;
    }

    /** Runs the action when {@link #closed} completes. */
    public void onByeAnswered(Runnable action) {
        var unused = closed.thenRun(action);
    }

    /** Ends the session with a BYE. It does nothing if the session has already ended. */
    public void bye() {
        bye(request -> request);
    }

    /** Ends the session with a BYE to which {@code details} adds headers or a body. */
    public void bye(UnaryOperator<SipRequest> details) {
        if (ended) {
            return;
        }
        ended = true;
        renegotiation.stop();
        if (confirmed) {
            sendBye(details);
        } else {
            deferredBye = details; // The BYE must wait for the ACK (RFC 3261 15).
        }
    }

    /**
     * Returns whether a response means that the peer is gone. That is so for a local failure, 408, 481, and the
     * statuses with which proxies report an unreachable handset.
     */
    public static boolean meansGone(SipResponse response) {
        return response.isLocal()
                || Set.of(404, 408, 410, 430, 477, 480, 481, 604).contains(response.status());
    }

    /**
     * Starts the session by sending our 2xx. {@code rseq} belongs to a reliable 1xx whose PRACK may still arrive, or is
     * 0.
     */
    void accept(ServerTransaction invite, SessionInterval interval, Headers headers, Body body, long rseq) {
        SipRequest request = invite.request();
        awaitedAck.expectPrack(rseq);
        renegotiation.agreed(interval, request);
        respondUntilAck(
                invite,
                SipResponse.of(200)
                        .with(context.local.headers())
                        .with(interval.responseHeaders(request))
                        .with(headers)
                        .withBody(body));
    }

    /** Starts the session from the peer's 2xx. */
    void accepted(SipResponse response) {
        renegotiation.agreed(SessionInterval.answered(response), response);
    }

    void respondUntilAck(ServerTransaction invite, SipResponse success) {
        awaitedAck.start(invite, success, () -> {
            stopAwaitingAck();
            fail(Ending.NO_ACK);
        });
    }

    boolean awaitsAck() {
        return awaitedAck.isPending();
    }

    void fail(Ending ending) {
        if (!ended) {
            if (listener.isInDoubt()) {
                letGo();
            } else {
                bye();
            }
            listener.ended(ending, Optional.empty());
        }
    }

    /** Stops waiting for the ACK, whether or not it arrived, and sends a BYE that was deferred. */
    private void stopAwaitingAck() {
        awaitedAck.stop();
        confirmed = true;
        UnaryOperator<SipRequest> details = deferredBye;
        deferredBye = null;
        if (details != null) {
            sendBye(details);
        }
    }

    /** The dialog is kept until the BYE is answered, so that a crossing BYE gets its 200 (RFC 5407 3.2.1). */
    private void sendBye(UnaryOperator<SipRequest> details) {
        awaitedAck.stopRetransmitting();
        context.send(details.apply(context.next("BYE")), response -> {
            if (!response.isProvisional()) {
                leave();
            }
        });
    }

    private void leave() {
        context.unregister(handler);
        closed.complete(null);
    }

    private void onBye(ServerTransaction transaction) {
        SipRequest bye = transaction.request();
        deferredBye = null;
        stopAwaitingAck();
        leave();
        if (!ended) {
            ended = true;
            renegotiation.stop();
            listener.ended(Ending.BYE, Optional.of(bye));
        }
        // Respond last: the peer may call again as soon as it has the 200, and another thread may handle that call.
        transaction.respond(SipResponse.of(200));
    }

    /** Handles the requests that arrive within the dialog. */
    private final class Requests implements DialogHandler {
        @Override
        public boolean trusts(Link source) {
            return context.local.trusts().test(source);
        }

        @Override
        public void onRequest(ServerTransaction transaction) {
            SipRequest request = transaction.request();
            context.validate(request);
            if (request.method().equals("BYE")) {
                onBye(transaction);
            } else if (ended) {
                transaction.respond(SipResponse.of(481));
            } else if (request.method().equals("INVITE") || request.method().equals("UPDATE")) {
                renegotiation.onRequest(transaction);
            } else if (Info.isMcpttInfo(request)) {
                McpttInfo info = Bodies.of(request).mcpttInfo();
                transaction.respond(SipResponse.of(200));
                listener.informed(info);
            } else if (request.method().equals("PRACK") && awaitedAck.matchesPrack(request)) {
                transaction.respond(SipResponse.of(200));
            } else {
                transaction.respond(LocalParty.defaultResponse(request));
            }
        }

        @Override
        public void onAck(SipRequest ack) {
            if (awaitedAck.matchesAck(ack)
                    && ack.from().tag().equals(context.dialog().remoteTag())) {
                stopAwaitingAck();
                if (!ended) {
                    renegotiation.onAck(ack);
                }
                McpttInfo info = deferredInfo;
                deferredInfo = null;
                if (info != null) {
                    inform(info);
                }
            }
        }
    }
}

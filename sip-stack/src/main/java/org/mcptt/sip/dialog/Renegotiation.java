package org.mcptt.sip.dialog;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.Multipart;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Tokens;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.transaction.ClientTransaction;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipTimers;

/**
 * Handles a session's re-INVITEs and UPDATEs in both directions: new offers (RFC 3261 14, RFC 3311) and session
 * refreshes (RFC 4028).
 */
final class Renegotiation {
    private final Session session;
    private final DialogContext context;
    private final boolean weCalled;
    private final Session.Listener listener;
    private final Alarm refresh;
    private final Alarm expiry;
    private final Alarm retry;
    private final Deque<DeferredOffer> queuedOffers = new ArrayDeque<>(1);
    private SessionInterval interval = SessionInterval.NONE;
    private Sdp local;
    /** Our latest offer. Its SDP version must not be reused, even if the offer was rejected. */
    private Sdp offered;

    /** The greatest Min-SE in the dialog, or 0 (RFC 4028 7.4). */
    private long minimum;

    private @Nullable Exchange outgoing;
    private @Nullable SessionChange incoming;
    private boolean refreshDue;
    private boolean peerAllowsUpdate;
    private boolean answerDueInAck;
    private boolean soliciting;
    private boolean stopped;

    Renegotiation(Session session, DialogContext context, Sdp local, boolean weCalled, Session.Listener listener) {
        this.session = session;
        this.context = context;
        this.local = local;
        this.offered = local;
        this.weCalled = weCalled;
        this.listener = listener;
        this.refresh = new Alarm(context.endpoint.scheduler());
        this.expiry = new Alarm(context.endpoint.scheduler());
        this.retry = new Alarm(context.endpoint.scheduler());
    }

    SessionState state() {
        return new SessionState(
                context.dialog(),
                interval,
                offered.version() > local.version() ? offered : local,
                weCalled,
                peerAllowsUpdate);
    }

    /** Restores the state after a takeover. The session timer starts with the next re-INVITE or UPDATE. */
    void resume(SessionState state) {
        interval = state.interval();
        peerAllowsUpdate = state.peerAllowsUpdate();
    }

    boolean isSettled() {
        return outgoing == null && !soliciting && queuedOffers.isEmpty() && (incoming == null || !incoming.isOpen());
    }

    /** Records the negotiated session interval, and restarts the session timer. */
    void agreed(SessionInterval agreed, SipMessage fromPeer) {
        interval = agreed;
        if (fromPeer instanceof SipRequest) {
            minimum = Math.max(
                    minimum, SessionInterval.secondsIn(fromPeer, "Min-SE").orElse(0L));
        }
        refreshDue = false;
        if (fromPeer.header("Allow").isPresent()) {
            peerAllowsUpdate = fromPeer.headers().lists("Allow", "UPDATE");
        }
        refresh.cancel();
        expiry.cancel();
        if (agreed.seconds() > 0) {
            expiry.set(agreed.untilExpiry(), () -> session.fail(Session.Ending.NOT_REFRESHED));
            if (agreed.weRefresh()) {
                refresh.set(agreed.untilRefresh(), () -> {
                    refreshDue = true;
                    proceed();
                });
            }
        }
    }

    void offer(DeferredOffer offer) {
        queuedOffers.add(offer);
        proceed();
    }

    void withdraw(DeferredOffer offer) {
        queuedOffers.remove(offer);
        if (outgoing != null && offer.equals(outgoing.queuedOffer)) {
            outgoing.cancel();
        }
    }

    boolean solicit(Consumer<Optional<SolicitedOffer>> outcome) {
        if (!session.isSettled() || retry.isSet()) {
            return false;
        }
        soliciting = true;
        awaitFinalResponse();
        new SolicitedOffer(context, this, newRequest("INVITE"), outcome).send();
        return true;
    }

    void solicitationEnded() {
        soliciting = false;
        retry.cancel();
        proceed();
    }

    /** Returns the listener's answer, which becomes our current SDP. */
    Sdp answerTo(Sdp offer) {
        local = versioned(listener.answer(offer));
        return local;
    }

    Sdp local() {
        return local;
    }

    boolean isStopped() {
        return stopped;
    }

    /** Restarts the session timer after a 2xx to our request. */
    void refreshedBy(SipResponse response) {
        if (!stopped) {
            SessionInterval answered = SessionInterval.answered(response);
            // If the peer does not support session timers, we keep refreshing (RFC 4028 7.2).
            agreed(answered.seconds() == 0 && interval.weRefresh() ? interval : answered, response);
        }
    }

    private SipRequest newRequest(String method) {
        return context.next(method)
                .with(context.local.headers())
                .with(context.local.identityHeaders())
                .with(interval.requestHeaders(minimum));
    }

    /** A provisional response stops the transaction's own timer, so the request needs a separate timeout. */
    private void awaitFinalResponse() {
        retry.set(SipTimers.PATIENCE.plus(SipTimers.T1), () -> session.fail(Session.Ending.PEER_GONE));
    }

    void stop() {
        stopped = true;
        refresh.cancel();
        expiry.cancel();
        retry.cancel();
        if (outgoing != null && outgoing.offer != null) {
            outgoing.cancel();
        }
        if (incoming != null) {
            incoming.reject(SipResponse.of(487));
        }
    }

    void onRequest(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        Optional<Sdp> offer = Bodies.of(request).sdp();
        boolean negotiates = request.method().equals("INVITE") || offer.isPresent();
        SessionInterval asked = SessionInterval.answering(request);
        if (!negotiates) {
            accept(transaction, asked, null, Extras.NONE);
        } else if ((outgoing != null && outgoing.offer != null) || answerDueInAck || soliciting) {
            transaction.respond(SipResponse.of(491));
        } else if (incoming != null && incoming.isOpen()) {
            transaction.respond(LocalParty.retryLater(request));
        } else {
            incoming = new SessionChange(
                    transaction,
                    extras -> {
                        local = versioned(offer.map(listener::answer).orElseGet(listener::offer));
                        answerDueInAck = offer.isEmpty();
                        accept(transaction, asked, local, extras);
                    },
                    this::proceed);
            listener.changing(incoming);
        }
    }

    private void accept(ServerTransaction transaction, SessionInterval asked, @Nullable Sdp sdp, Extras extras) {
        SipRequest request = transaction.request();
        SipResponse bare = SipResponse.of(200)
                .with(context.local.headers())
                .with(asked.responseHeaders(request))
                .with(extras.headers());
        SipResponse success = sdp == null ? bare : bare.withBody(Multipart.after(sdp.toBody(), extras.bodies()));
        context.retarget(transaction);
        agreed(asked, request);
        if (request.method().equals("INVITE")) {
            // If an earlier 2xx is still unacknowledged, this INVITE shows that it arrived (RFC 5407 3.1.4).
            session.respondUntilAck(transaction, success);
        } else {
            transaction.respond(success);
        }
    }

    void onAck(SipRequest ack) {
        if (answerDueInAck) {
            answerDueInAck = false;
            takeAnswer(ack);
        }
        proceed();
    }

    /** Sends the next queued offer or due refresh, unless another exchange or a retry delay is in progress. */
    private void proceed() {
        if (incoming != null && !incoming.isOpen()) {
            incoming = null;
        }
        if (stopped
                || soliciting
                || outgoing != null
                || incoming != null
                || retry.isSet()
                || session.awaitsAck()
                || (queuedOffers.isEmpty() && !refreshDue)) {
            return;
        }
        outgoing = new Exchange(queuedOffers.peek());
    }

    /** Gives the SDP its version number. Two different descriptions must never share one (RFC 3264 8). */
    private Sdp versioned(Sdp sdp) {
        Sdp next = sdp.following(local);
        return next.equals(local) || offered.version() <= local.version() ? next : sdp.following(offered);
    }

    private void takeAnswer(SipMessage message) {
        try {
            Bodies.of(message).sdp().ifPresent(listener::answered);
        } catch (BadMessageException unusable) {
            session.fail(Session.Ending.BAD_ANSWER);
        }
    }

    /** One re-INVITE or UPDATE that we send, for an offer or a session refresh. */
    private final class Exchange {
        private final @Nullable DeferredOffer queuedOffer;
        private final @Nullable Sdp offer;
        private final DeferredOffer.Kind kind;
        private SipRequest request;
        private ClientTransaction transaction;
        private @Nullable Runnable acknowledgeAgain;
        private long rseq;
        private boolean cancelled;

        Exchange(@Nullable DeferredOffer queuedOffer) {
            Extras extras = queuedOffer == null ? Extras.NONE : queuedOffer.extras();
            this.queuedOffer = queuedOffer;
            this.kind = queuedOffer == null ? DeferredOffer.Kind.ROUTINE : queuedOffer.kind();
            this.offer = queuedOffer != null
                    ? versioned(queuedOffer.sdp().get())
                    : peerAllowsUpdate ? null : versioned(listener.refresh(local));
            if (offer != null && offer.version() > offered.version()) {
                offered = offer;
            }
            this.request = newRequest(offer == null ? "UPDATE" : "INVITE").with(extras.headers());
            this.transaction = context.send(
                    offer == null ? request : request.withBody(Multipart.after(offer.toBody(), extras.bodies())),
                    this::onResponse,
                    (again, resent) -> {
                        request = again;
                        transaction = resent;
                    });
            if (kind != DeferredOffer.Kind.RINGING) {
                awaitFinalResponse();
            }
        }

        void cancel() {
            cancelled = true;
            transaction.cancel();
        }

        private void onResponse(SipResponse response) {
            if (acknowledgeAgain != null) {
                acknowledgeAgain.run();
            } else if (!response.isProvisional()) {
                onFinal(response);
            } else if (!stopped) {
                onProvisional(response);
            }
        }

        private void onProvisional(SipResponse response) {
            Optional<Long> number = Prack.numberOf(response);
            if (number.isPresent()) {
                if (!Prack.isNext(number.get(), rseq)) {
                    return;
                }
                rseq = number.get();
                Prack.send(context, rseq, request);
                takeAnswer(response);
            }
            report(response);
        }

        private void onFinal(SipResponse response) {
            if (equals(outgoing)) {
                outgoing = null;
                retry.cancel();
            }
            if (response.isSuccess()) {
                context.retarget(response);
                acknowledgeAgain = offer == null
                        ? null
                        : context.acknowledge(request.cseq().number());
            }
            if (stopped) {
                return;
            }
            if (response.isSuccess()) {
                onSuccess(response);
            } else {
                onFailure(response);
            }
            proceed();
        }

        private void onSuccess(SipResponse response) {
            refreshedBy(response);
            if (offer != null) {
                local = offer;
                takeAnswer(response);
            }
            done(response);
        }

        private void onFailure(SipResponse response) {
            Optional<Long> minSe =
                    SessionInterval.secondsIn(response, "Min-SE").filter(seconds -> seconds > interval.seconds());
            Optional<Long> retryAfter = SessionInterval.secondsIn(response, "Retry-After");
            boolean declined = (cancelled && response.status() == 487)
                    || (kind != DeferredOffer.Kind.ROUTINE
                            && !response.isLocal()
                            && !Set.of(408, 481).contains(response.status()));
            if (Session.meansGone(response) && !declined) {
                session.fail(Session.Ending.PEER_GONE);
            } else if (response.status() == 491) {
                // After glare, wait a random time in units of 10 ms; the owner of the Call-ID waits longer (RFC 3261
                // 14.1).
                int units = weCalled ? Tokens.between(210, 400) : Tokens.between(0, 200);
                retry.set(Duration.ofMillis(10L * units), Renegotiation.this::proceed);
            } else if (response.status() == 500 && retryAfter.isPresent()) {
                retry.set(Duration.ofSeconds(Math.max(1, retryAfter.get())), Renegotiation.this::proceed);
            } else if (response.status() == 422 && minSe.isPresent()) {
                interval = new SessionInterval(minSe.get(), interval.weRefresh());
                minimum = Math.max(minimum, minSe.get());
            } else if (offer == null) {
                peerAllowsUpdate = false;
            } else {
                refreshDue &= queuedOffer != null;
                done(response);
            }
        }

        private void done(SipResponse response) {
            queuedOffers.remove(queuedOffer);
            report(response);
        }

        private void report(SipResponse response) {
            if (queuedOffer != null && !stopped) {
                queuedOffer.responses().accept(response);
            }
        }
    }
}

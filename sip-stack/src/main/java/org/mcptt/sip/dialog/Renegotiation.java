package org.mcptt.sip.dialog;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.Set;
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

/** A session's re-INVITEs and UPDATEs in both directions: offers (RFC 3261 14, RFC 3311) and refreshes (RFC 4028). */
final class Renegotiation {
    private final Session session;
    private final DialogEnd end;
    private final boolean weCalled;
    private final Session.Listener listener;
    private final Alarm refresh;
    private final Alarm expiry;
    private final Alarm retry;
    private final Deque<Offer> wanted = new ArrayDeque<>(1);
    private SessionInterval interval = SessionInterval.NONE;
    private Sdp local;
    /** Our latest offer, whose version is used up even if it was refused. */
    private Sdp offered;

    /** The greatest Min-SE in the dialog, or 0 (RFC 4028 7.4). */
    private long minimum;

    private @Nullable Exchange ours;
    private @Nullable SessionChange theirs;
    private boolean refreshDue;
    private boolean peerAllowsUpdate;
    private boolean answerDueInAck;
    private boolean stopped;

    Renegotiation(Session session, DialogEnd end, Sdp local, boolean weCalled, Session.Listener listener) {
        this.session = session;
        this.end = end;
        this.local = local;
        this.offered = local;
        this.weCalled = weCalled;
        this.listener = listener;
        this.refresh = new Alarm(end.endpoint.scheduler());
        this.expiry = new Alarm(end.endpoint.scheduler());
        this.retry = new Alarm(end.endpoint.scheduler());
    }

    SessionState state() {
        return new SessionState(
                end.dialog(),
                interval,
                offered.version() > local.version() ? offered : local,
                weCalled,
                peerAllowsUpdate);
    }

    /** The session timer starts with the next exchange. */
    void resume(SessionState state) {
        interval = state.interval();
        peerAllowsUpdate = state.peerAllowsUpdate();
    }

    boolean isSettled() {
        return ours == null && wanted.isEmpty() && (theirs == null || !theirs.isOpen());
    }

    /** Starts the session timer afresh. */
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

    void offer(Offer offer) {
        wanted.add(offer);
        proceed();
    }

    void withdraw(Offer offer) {
        wanted.remove(offer);
        if (ours != null && offer.equals(ours.serves)) {
            ours.cancel();
        }
    }

    void stop() {
        stopped = true;
        refresh.cancel();
        expiry.cancel();
        retry.cancel();
        if (ours != null && ours.offer != null) {
            ours.cancel();
        }
        if (theirs != null) {
            theirs.reject(SipResponse.of(487));
        }
    }

    void onRequest(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        Optional<Sdp> offer = Bodies.of(request).sdp();
        boolean negotiates = request.method().equals("INVITE") || offer.isPresent();
        SessionInterval asked = SessionInterval.answering(request);
        if (!negotiates) {
            accept(transaction, asked, null, Extras.NONE);
        } else if ((ours != null && ours.offer != null) || answerDueInAck) {
            transaction.respond(SipResponse.of(491));
        } else if (theirs != null && theirs.isOpen()) {
            transaction.respond(LocalParty.tooEarly(request));
        } else {
            theirs = new SessionChange(
                    transaction,
                    extras -> {
                        local = versioned(offer.map(listener::answer).orElseGet(listener::offer));
                        answerDueInAck = offer.isEmpty();
                        accept(transaction, asked, local, extras);
                    },
                    this::proceed);
            listener.changing(theirs);
        }
    }

    private void accept(ServerTransaction transaction, SessionInterval asked, @Nullable Sdp sdp, Extras extras) {
        SipRequest request = transaction.request();
        SipResponse bare = SipResponse.of(200)
                .with(end.local.headers())
                .with(asked.responseHeaders(request))
                .with(extras.headers());
        SipResponse success = sdp == null ? bare : bare.withBody(Multipart.after(sdp.toBody(), extras.bodies()));
        end.retarget(transaction);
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

    /** Sends what is due, if nothing stands in its way. */
    private void proceed() {
        if (theirs != null && !theirs.isOpen()) {
            theirs = null;
        }
        if (stopped
                || ours != null
                || theirs != null
                || retry.isSet()
                || session.awaitsAck()
                || (wanted.isEmpty() && !refreshDue)) {
            return;
        }
        ours = new Exchange(wanted.peek());
    }

    /** RFC 3264 8: one version never stands for two descriptions. */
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

    /** One request of ours: an offer, or a refresh. */
    private final class Exchange {
        private final @Nullable Offer serves;
        private final @Nullable Sdp offer;
        private final boolean rings;
        private final SipRequest request;
        private final ClientTransaction transaction;
        private @Nullable Runnable acknowledgeAgain;
        private long rseq;

        Exchange(@Nullable Offer serves) {
            Extras extras = serves == null ? Extras.NONE : serves.extras();
            this.serves = serves;
            this.rings = serves != null && serves.rings();
            this.offer = serves != null ? versioned(serves.sdp()) : peerAllowsUpdate ? null : local;
            if (offer != null && offer.version() > offered.version()) {
                offered = offer;
            }
            this.request = end.next(offer == null ? "UPDATE" : "INVITE")
                    .with(end.local.headers())
                    .with(interval.requestHeaders(minimum))
                    .with(extras.headers());
            this.transaction = end.send(
                    offer == null ? request : request.withBody(Multipart.after(offer.toBody(), extras.bodies())),
                    this::onResponse);
            if (!rings) {
                // A provisional response stops the transaction's own timer.
                retry.set(SipTimers.PATIENCE.plus(SipTimers.T1), () -> session.fail(Session.Ending.PEER_GONE));
            }
        }

        void cancel() {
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
                Prack.send(end, rseq, request);
                takeAnswer(response);
            }
            tell(response);
        }

        private void onFinal(SipResponse response) {
            if (equals(ours)) {
                ours = null;
                retry.cancel();
            }
            if (response.isSuccess()) {
                end.retarget(response);
                acknowledgeAgain =
                        offer == null ? null : end.acknowledge(request.cseq().number());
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
            SessionInterval answered = SessionInterval.answered(response);
            // A peer that knows nothing of timers leaves them to us (RFC 4028 7.2).
            agreed(answered.seconds() == 0 && interval.weRefresh() ? interval : answered, response);
            if (offer != null) {
                local = offer;
                takeAnswer(response);
            }
            done(response);
        }

        private void onFailure(SipResponse response) {
            Optional<Long> least =
                    SessionInterval.secondsIn(response, "Min-SE").filter(seconds -> seconds > interval.seconds());
            Optional<Long> pause = SessionInterval.secondsIn(response, "Retry-After");
            // A handset may decline what an offer asks of it with a status that otherwise says that it is gone.
            boolean asks = serves != null && (rings || !serves.extras().equals(Extras.NONE));
            if (Session.meansGone(response)
                    && (!asks || response.isLocal() || Set.of(408, 481).contains(response.status()))) {
                session.fail(Session.Ending.PEER_GONE);
            } else if (response.status() == 491) {
                // RFC 3261 14.1: in units of 10 ms, and longer for the side that made the Call-ID.
                int units = weCalled ? Tokens.between(210, 400) : Tokens.between(0, 200);
                retry.set(Duration.ofMillis(10L * units), Renegotiation.this::proceed);
            } else if (response.status() == 500 && pause.isPresent()) {
                retry.set(Duration.ofSeconds(Math.max(1, pause.get())), Renegotiation.this::proceed);
            } else if (response.status() == 422 && least.isPresent()) {
                interval = new SessionInterval(least.get(), interval.weRefresh());
                minimum = Math.max(minimum, least.get());
            } else if (offer == null) {
                peerAllowsUpdate = false;
            } else {
                refreshDue &= serves != null;
                done(response);
            }
        }

        private void done(SipResponse response) {
            wanted.remove(serves);
            tell(response);
        }

        private void tell(SipResponse response) {
            if (serves != null && !stopped) {
                serves.responses().accept(response);
            }
        }
    }
}

package org.mcptt.sip.dialog;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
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
    private SessionInterval interval = SessionInterval.NONE;
    private Sdp local;
    private @Nullable Sdp wanted;
    private Headers minimum = Headers.NONE;
    private boolean refreshDue;
    private boolean peerAllowsUpdate;
    private boolean requesting;
    private boolean offering;
    private boolean answerDueInAck;
    private boolean stopped;

    Renegotiation(Session session, DialogEnd end, Sdp local, boolean weCalled, Session.Listener listener) {
        this.session = session;
        this.end = end;
        this.local = local;
        this.weCalled = weCalled;
        this.listener = listener;
        this.refresh = new Alarm(end.endpoint.scheduler());
        this.expiry = new Alarm(end.endpoint.scheduler());
        this.retry = new Alarm(end.endpoint.scheduler());
    }

    /** Starts the session timer afresh. */
    void agreed(SessionInterval agreed, SipMessage fromPeer) {
        interval = agreed;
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

    void offer(Sdp offer) {
        wanted = offer;
        proceed();
    }

    void stop() {
        stopped = true;
        refresh.cancel();
        expiry.cancel();
        retry.cancel();
    }

    void onRequest(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        boolean invite = request.method().equals("INVITE");
        Optional<Sdp> offer = Bodies.of(request).sdp();
        if ((invite || offer.isPresent()) && (offering || answerDueInAck)) {
            transaction.respond(SipResponse.of(491));
            return;
        }
        SessionInterval asked = SessionInterval.answering(request);
        SipResponse success = SipResponse.of(200).with(end.local.headers()).with(asked.responseHeaders(request));
        if (invite || offer.isPresent()) {
            local = offer.map(listener::answer).orElseGet(listener::offer).following(local);
            success = success.withBody(local.toBody());
        }
        end.retarget(transaction);
        agreed(asked, request);
        if (invite) {
            // If an earlier 2xx is still unacknowledged, this INVITE shows that it arrived (RFC 5407 3.1.4).
            answerDueInAck = offer.isEmpty();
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
        if (stopped || requesting || retry.isSet() || session.awaitsAck() || (wanted == null && !refreshDue)) {
            return;
        }
        Sdp offer = wanted != null ? wanted.following(local) : peerAllowsUpdate ? null : local;
        SipRequest request = end.next(offer == null ? "UPDATE" : "INVITE")
                .with(end.local.headers())
                .with(interval.requestHeaders())
                .with(minimum);
        requesting = true;
        offering = offer != null;
        Exchange exchange = new Exchange(request, offer, wanted);
        ClientTransaction transaction =
                end.send(offer == null ? request : request.withBody(offer.toBody()), exchange::onResponse);
        // A provisional response stops the transaction's own timer.
        retry.set(SipTimers.PATIENCE.plus(SipTimers.T1), () -> {
            transaction.cancel();
            session.fail(Session.Ending.PEER_GONE);
        });
        exchange.transaction = transaction;
    }

    private void takeAnswer(SipMessage message) {
        try {
            Bodies.of(message).sdp().ifPresent(listener::answered);
        } catch (BadMessageException unusable) {
            session.fail(Session.Ending.BAD_ANSWER);
        }
    }

    /** One request of ours. */
    private final class Exchange {
        private final SipRequest request;
        private final @Nullable Sdp offer;
        private final @Nullable Sdp serves;
        private @Nullable ClientTransaction transaction;
        private @Nullable Runnable acknowledgeAgain;
        private long rseq;

        Exchange(SipRequest request, @Nullable Sdp offer, @Nullable Sdp serves) {
            this.request = request;
            this.offer = offer;
            this.serves = serves;
        }

        void onResponse(SipResponse response) {
            if (acknowledgeAgain != null) {
                acknowledgeAgain.run();
            } else if (response.isProvisional()) {
                onProvisional(response);
            } else {
                onFinal(response);
            }
        }

        private void onProvisional(SipResponse response) {
            long number = SessionInterval.secondsIn(response, "RSeq").orElse(0L);
            if (stopped && offer != null) {
                requireNonNull(transaction).cancel();
            } else if (number > rseq) {
                rseq = number;
                end.send(end.next("PRACK").with("RAck", number + " " + request.cseq()), ignored -> {});
                takeAnswer(response);
            }
        }

        private void onFinal(SipResponse response) {
            requesting = false;
            offering = false;
            retry.cancel();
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
            done();
            SessionInterval answered = SessionInterval.answered(response);
            // A peer that knows nothing of timers leaves them to us (RFC 4028 7.2).
            agreed(answered.seconds() == 0 && interval.weRefresh() ? interval : answered, response);
            if (offer != null) {
                local = offer;
                takeAnswer(response);
            }
        }

        private void onFailure(SipResponse response) {
            Optional<Long> least =
                    SessionInterval.secondsIn(response, "Min-SE").filter(seconds -> seconds > interval.seconds());
            Optional<Long> pause = SessionInterval.secondsIn(response, "Retry-After");
            if (Session.meansGone(response)) {
                session.fail(Session.Ending.PEER_GONE);
            } else if (response.status() == 491) {
                // RFC 3261 14.1: in units of 10 ms, and longer for the side that made the Call-ID.
                int units = ThreadLocalRandom.current().nextInt(weCalled ? 210 : 0, weCalled ? 401 : 201);
                retry.set(Duration.ofMillis(10L * units), Renegotiation.this::proceed);
            } else if (response.status() == 500 && pause.isPresent()) {
                retry.set(Duration.ofSeconds(Math.max(1, pause.get())), Renegotiation.this::proceed);
            } else if (response.status() == 422 && least.isPresent()) {
                interval = new SessionInterval(least.get(), interval.weRefresh());
                minimum = Headers.of("Min-SE", least.get().toString());
            } else if (offer == null) {
                peerAllowsUpdate = false;
            } else {
                done();
            }
        }

        private void done() {
            refreshDue = false;
            if (Objects.equals(wanted, serves)) {
                wanted = null;
            }
        }
    }
}

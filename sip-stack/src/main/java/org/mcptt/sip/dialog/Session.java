package org.mcptt.sip.dialog;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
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
import org.mcptt.sip.transaction.SipTimers;
import org.mcptt.sip.transport.Link;

/** An INVITE dialog from its 2xx to its BYE. */
public final class Session {
    /** Why a session ended other than by {@link #bye}. Unless the peer sent a BYE, we have. */
    public enum Ending {
        BYE,
        NO_ACK,
        NOT_REFRESHED,
        PEER_GONE,
        BAD_ANSWER
    }

    /** Owns the media. Hears nothing once the session has ended. */
    public interface Listener {
        /** A re-INVITE, or an UPDATE with an offer, has come. Must see that it is accepted or rejected. */
        default void changing(SessionChange change) {
            change.accept(Extras.NONE);
        }

        /** An INFO has come. */
        default void informed(McpttInfo info) {}

        /** The answer to a new offer. Throws {@link BadMessageException} to refuse it and keep the session as it is. */
        Sdp answer(Sdp offer);

        /** An offer for a peer that asks for one. */
        Sdp offer();

        /** The answer to a later offer of ours. Throws {@link BadMessageException} to end the session. */
        void answered(Sdp answer);

        /** The session is over; {@code bye} is the peer's, if it sent one. */
        void ended(Ending ending, Optional<SipRequest> bye);

        /** The session's {@link Session#state} is about to change, or has. */
        default void stateChanged() {}

        /** Whether another process may have taken the session over. If it then fails, it ends without a BYE. */
        default boolean isInDoubt() {
            return false;
        }
    }

    private final DialogEnd end;
    private final Listener listener;
    private final Renegotiation renegotiation;
    private final Repeater repeater;
    private final DialogHandler handler = new Requests();
    private final CompletableFuture<Void> closed = new CompletableFuture<>();
    private @Nullable ServerTransaction unacknowledged;
    private long unacknowledgedSequence;
    private @Nullable UnaryOperator<SipRequest> deferredBye;
    private @Nullable McpttInfo deferredInfo;

    private long unacknowledgedRseq;
    private boolean confirmed;
    private boolean probing;
    private boolean ended;

    Session(DialogEnd end, Sdp local, boolean weCalled, Listener listener) {
        this.end = end;
        this.listener = listener;
        this.confirmed = weCalled;
        this.repeater = new Repeater(end.endpoint.scheduler());
        this.renegotiation = new Renegotiation(this, end, local, weCalled, listener);
        end.enter(handler);
        end.changed = listener::stateChanged;
    }

    Session(DialogEnd end, SessionState before, Listener listener) {
        this(end, before.local(), before.weCalled(), listener);
        confirmed = true;
        renegotiation.resume(before);
    }

    public SessionState state() {
        return renegotiation.state();
    }

    /** Whether no exchange is under way that another process could not finish. */
    public boolean isSettled() {
        return !awaitsAck() && renegotiation.isSettled();
    }

    /** Forgets the session, and tells the peer nothing. */
    public void letGo() {
        ended = true;
        deferredBye = null;
        renegotiation.stop();
        settle();
        leave();
    }

    /** Sends an OPTIONS in the session, and gives its final response. It ends nothing. */
    public CompletableFuture<SipResponse> ask() {
        CompletableFuture<SipResponse> answer = new CompletableFuture<>();
        if (ended) {
            answer.complete(SipResponse.local(481, "the session has ended"));
        } else {
            end.send(end.next("OPTIONS"), response -> {
                if (!response.isProvisional()) {
                    answer.complete(response);
                }
            });
        }
        return answer;
    }

    public Dialog dialog() {
        return end.dialog();
    }

    /** Offers a change, such as hold, as soon as no other offer is open. */
    public void offer(Sdp sdp) {
        offer(new Offer(sdp, Extras.NONE, false, response -> {}));
    }

    /** Takes an offer back, with a CANCEL if it has been sent. Its final response is still heard then. */
    public void withdraw(Offer offer) {
        renegotiation.withdraw(offer);
    }

    /** Sends an INFO (TS 24.379 annex J), once our 2xx has been acknowledged. */
    public void inform(McpttInfo info) {
        if (awaitsAck()) {
            deferredInfo = info;
        } else if (!ended) {
            Info.send(end, info, () -> fail(Ending.PEER_GONE));
        }
    }

    /** Offers are made one at a time, in order. */
    public void offer(Offer offer) {
        if (!ended) {
            renegotiation.offer(offer);
        }
    }

    /** Asks whether the peer still knows the session, and ends it if not (RFC 3261 12.2.1.2). */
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

    /** What to do then. */
    public void onByeAnswered(Runnable action) {
        var unused = closed.thenRun(action);
    }

    /** Does nothing if the session has ended. */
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
            deferredBye = details; // RFC 3261 15: not before the ACK.
        }
    }

    /** Besides 408 and 481, these are what proxies say of a handset that they have lost. */
    public static boolean meansGone(SipResponse response) {
        return response.isLocal()
                || Set.of(404, 408, 410, 430, 477, 480, 481, 604).contains(response.status());
    }

    /** Starts with our 2xx. {@code rseq} is that of a reliable 1xx whose PRACK may still come, or 0. */
    void accept(ServerTransaction invite, SessionInterval interval, Headers headers, Body body, long rseq) {
        SipRequest request = invite.request();
        unacknowledgedRseq = rseq;
        renegotiation.agreed(interval, request);
        respondUntilAck(
                invite,
                SipResponse.of(200)
                        .with(end.local.headers())
                        .with(interval.responseHeaders(request))
                        .with(headers)
                        .withBody(body));
    }

    /** Starts with the peer's 2xx. */
    void accepted(SipResponse response) {
        renegotiation.agreed(SessionInterval.answered(response), response);
    }

    void respondUntilAck(ServerTransaction invite, SipResponse success) {
        unacknowledged = invite;
        unacknowledgedSequence = invite.request().cseq().number();
        invite.respond(success);
        repeater.start(invite, SipTimers.T2, () -> {
            settle();
            fail(Ending.NO_ACK);
        });
    }

    boolean awaitsAck() {
        return unacknowledged != null;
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

    /** The wait for an ACK is over, one way or another. */
    private void settle() {
        repeater.stop();
        if (unacknowledged != null) {
            unacknowledged.confirmed();
            unacknowledged = null;
        }
        confirmed = true;
        UnaryOperator<SipRequest> details = deferredBye;
        deferredBye = null;
        if (details != null) {
            sendBye(details);
        }
    }

    /** The dialog lasts until the BYE is answered, so that a BYE crossing it gets its 200 (RFC 5407 3.2.1). */
    private void sendBye(UnaryOperator<SipRequest> details) {
        repeater.stop();
        end.send(details.apply(end.next("BYE")), response -> {
            if (!response.isProvisional()) {
                leave();
            }
        });
    }

    private void leave() {
        end.leave(handler);
        closed.complete(null);
    }

    private void onBye(ServerTransaction transaction) {
        SipRequest bye = transaction.request();
        deferredBye = null;
        settle();
        leave();
        if (!ended) {
            ended = true;
            renegotiation.stop();
            listener.ended(Ending.BYE, Optional.of(bye));
        }
        // Last: the peer may call again as soon as it has this, and another thread may take that call.
        transaction.respond(SipResponse.of(200));
    }

    private final class Requests implements DialogHandler {
        @Override
        public boolean trusts(Link source) {
            return end.local.trusts().test(source);
        }

        @Override
        public void onRequest(ServerTransaction transaction) {
            SipRequest request = transaction.request();
            end.admit(request);
            if (request.method().equals("BYE")) {
                onBye(transaction);
            } else if (ended) {
                transaction.respond(SipResponse.of(481));
            } else if (request.method().equals("INVITE") || request.method().equals("UPDATE")) {
                renegotiation.onRequest(transaction);
            } else if (Info.isOne(request)) {
                McpttInfo info = Bodies.of(request).mcpttInfo();
                transaction.respond(SipResponse.of(200));
                listener.informed(info);
            } else if (request.method().equals("PRACK")
                    && Prack.acknowledges(request, unacknowledgedRseq, unacknowledgedSequence)) {
                transaction.respond(SipResponse.of(200));
            } else {
                transaction.respond(LocalParty.answerToOther(request));
            }
        }

        @Override
        public void onAck(SipRequest ack) {
            if (unacknowledged != null
                    && ack.cseq().number() == unacknowledgedSequence
                    && ack.from().tag().equals(end.dialog().remoteTag())) {
                settle();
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

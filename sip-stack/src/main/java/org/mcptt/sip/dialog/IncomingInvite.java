package org.mcptt.sip.dialog;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import org.mcptt.sip.body.Multipart;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.transaction.DialogHandler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipTimers;
import org.mcptt.sip.transport.Link;

/** The UAS side of an initial INVITE, from its arrival until its final response. */
public final class IncomingInvite {
    /** A proxy may cancel an INVITE after three minutes without a response (RFC 3261 13.3.1.1). */
    private static final Duration PROVISIONAL_INTERVAL = Duration.ofMinutes(1);

    private final ServerTransaction transaction;
    private final SipRequest request;
    private final DialogContext context;
    private final SessionInterval interval;
    private final ResponseRetransmitter retransmitter;
    private final Alarm provisionalRefresh;
    private final Alarm expiry;
    private final Deque<SipResponse> provisionals = new ArrayDeque<>(2);
    private final DialogHandler early = new EarlyDialog();
    private Runnable withdrawn = () -> {};
    private long rseq = ThreadLocalRandom.current().nextInt(1, 1 << 30);

    /** Throws {@link BadMessageException} if the INVITE cannot establish a session. Nothing is sent yet. */
    public IncomingInvite(ServerTransaction transaction, LocalParty local) {
        this.transaction = transaction;
        this.request = transaction.request();
        this.context = DialogContext.answering(transaction, local);
        this.interval = SessionInterval.answering(request);
        this.retransmitter = new ResponseRetransmitter(transaction.endpoint().scheduler());
        this.provisionalRefresh = new Alarm(transaction.endpoint().scheduler());
        this.expiry = new Alarm(transaction.endpoint().scheduler());
        transaction.onCancel(this::withdraw);
    }

    public SipRequest request() {
        return request;
    }

    /** Returns the dialog that {@link #accept} will confirm. */
    public Dialog dialog() {
        return context.dialog();
    }

    /**
     * Sets the action to run if the caller cancels the INVITE or its Expires time passes (RFC 3261 13.3.1). The INVITE
     * has already had its final response when the action runs.
     */
    public void onWithdrawn(Runnable action) {
        withdrawn = action;
        SessionInterval.secondsIn(request, "Expires")
                .filter(seconds -> seconds > 0 && !transaction.isAnswered())
                .ifPresent(seconds ->
                        expiry.set(Duration.ofSeconds(seconds), () -> rejectAndWithdraw(SipResponse.of(487))));
    }

    /** Sends a 180 or 183. If the caller requires 100rel, they are sent reliably, one at a time (RFC 3262). */
    public void progress(SipResponse provisional) {
        if (transaction.isAnswered()) {
            return;
        }
        context.register(early);
        provisionalRefresh.set(PROVISIONAL_INTERVAL, () -> progress(provisional));
        SipResponse response = provisional.with("Contact", context.local.contact());
        if (!request.headers().lists("Require", "100rel")) {
            transaction.respond(response);
        } else if (provisionals.size() < 8) {
            provisionals.add(response);
            sendNextReliably();
        }
    }

    /** Sends an OPTIONS within the early dialog that {@link #progress} has created, and returns its final response. */
    public CompletableFuture<SipResponse> ask() {
        return context.ask();
    }

    public void reject(SipResponse failure) {
        close();
        transaction.respond(failure.status() == 300 ? failure.with("Contact", context.local.contact()) : failure);
    }

    /**
     * Sends the 200 OK. It need not wait for a PRACK, because none of our provisional responses has SDP.
     *
     * @param others the body parts that follow the SDP
     */
    public Session accept(Headers headers, Sdp answer, List<Body> others, Session.Listener listener) {
        close();
        Session session = new Session(context, answer, false, listener);
        session.accept(
                transaction,
                interval,
                headers,
                Multipart.after(answer.toBody(), others),
                provisionals.isEmpty() ? 0 : rseq);
        return session;
    }

    private void sendNextReliably() {
        if (!retransmitter.isRunning() && !provisionals.isEmpty()) {
            transaction.respond(
                    provisionals.element().with(Headers.of("Require", "100rel", "RSeq", String.valueOf(++rseq))));
            retransmitter.start(
                    transaction,
                    SipTimers.PATIENCE,
                    () -> rejectAndWithdraw(
                            SipResponse.of(504).withWarning(context.endpoint.agent(), "no PRACK came")));
        }
    }

    private void rejectAndWithdraw(SipResponse failure) {
        transaction.respond(failure);
        withdraw();
    }

    private void withdraw() {
        close();
        withdrawn.run();
    }

    private void close() {
        retransmitter.stop();
        provisionalRefresh.cancel();
        expiry.cancel();
        context.unregister(early);
    }

    /** Handles the requests that arrive in the early dialog, before the final response. */
    private final class EarlyDialog implements DialogHandler {
        @Override
        public boolean trusts(Link source) {
            return context.local.trusts().test(source);
        }

        @Override
        public void onRequest(ServerTransaction inDialog) {
            SipRequest received = inDialog.request();
            context.validate(received);
            if (received.method().equals("BYE")) {
                inDialog.respond(SipResponse.of(200));
                rejectAndWithdraw(SipResponse.of(487));
            } else if (received.method().equals("PRACK")
                    && retransmitter.isRunning()
                    && Prack.acknowledges(received, rseq, request.cseq().number())) {
                inDialog.respond(SipResponse.of(200));
                retransmitter.stop();
                provisionals.remove();
                sendNextReliably();
            } else if (received.method().equals("UPDATE") && received.body().length == 0) {
                context.retarget(inDialog);
                inDialog.respond(SipResponse.of(200).with(context.local.headers()));
            } else if (received.method().equals("UPDATE") || received.method().equals("INVITE")) {
                // The first offer is still unanswered (RFC 3261 14.2, RFC 3311 5.2).
                inDialog.respond(LocalParty.retryLater(received));
            } else {
                inDialog.respond(LocalParty.defaultResponse(received));
            }
        }
    }
}

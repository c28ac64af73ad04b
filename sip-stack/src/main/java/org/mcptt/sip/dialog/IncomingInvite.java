package org.mcptt.sip.dialog;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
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

/** An INVITE that we were sent, until its final response. */
public final class IncomingInvite {
    /** A proxy may cancel an INVITE that stays silent for three (RFC 3261 13.3.1.1). */
    private static final Duration MINUTE = Duration.ofMinutes(1);

    private final ServerTransaction transaction;
    private final SipRequest request;
    private final DialogEnd end;
    private final SessionInterval interval;
    private final Repeater repeater;
    private final Alarm reminder;
    private final Alarm expiry;
    private final Deque<SipResponse> provisionals = new ArrayDeque<>(2);
    private final DialogHandler early = new EarlyDialog();
    private Runnable withdrawn = () -> {};
    private long rseq = ThreadLocalRandom.current().nextInt(1, 1 << 30);

    /** Throws {@link BadMessageException} if no session could come of it. Sends nothing yet. */
    public IncomingInvite(ServerTransaction transaction, LocalParty local) {
        this.transaction = transaction;
        this.request = transaction.request();
        this.end = new DialogEnd(transaction.endpoint(), Dialog.answering(transaction), local);
        this.interval = SessionInterval.answering(request);
        this.repeater = new Repeater(transaction.endpoint().scheduler());
        this.reminder = new Alarm(transaction.endpoint().scheduler());
        this.expiry = new Alarm(transaction.endpoint().scheduler());
        transaction.onCancel(this::withdraw);
    }

    public SipRequest request() {
        return request;
    }

    /** The dialog that an acceptance will confirm. */
    public Dialog dialog() {
        return end.dialog();
    }

    /** What to do if the caller gives up, or its Expires runs out (RFC 3261 13.3.1). The INVITE counts as answered by then. */
    public void onWithdrawn(Runnable action) {
        withdrawn = action;
        SessionInterval.secondsIn(request, "Expires")
                .filter(seconds -> seconds > 0 && !transaction.isAnswered())
                .ifPresent(
                        seconds -> expiry.set(Duration.ofSeconds(seconds), () -> refuseUnasked(SipResponse.of(487))));
    }

    /** Sends a 180 or 183: reliably, one at a time, if the caller requires that (RFC 3262). */
    public void progress(SipResponse provisional) {
        if (transaction.isAnswered()) {
            return;
        }
        end.enter(early);
        reminder.set(MINUTE, () -> progress(provisional));
        SipResponse response = provisional.with("Contact", end.local.contact());
        if (!request.headers().lists("Require", "100rel")) {
            transaction.respond(response);
        } else if (provisionals.size() < 8) {
            provisionals.add(response);
            sendNextReliably();
        }
    }

    public void reject(SipResponse failure) {
        close();
        transaction.respond(failure.status() == 300 ? failure.with("Contact", end.local.contact()) : failure);
    }

    /**
     * Sends the 200, which need not wait for a PRACK since no provisional response of ours has SDP.
     *
     * @param others body parts to follow the SDP
     */
    public Session accept(Headers headers, Sdp answer, List<Body> others, Session.Listener listener) {
        close();
        Session session = new Session(end, answer, false, listener);
        session.accept(
                transaction,
                interval,
                headers,
                Multipart.after(answer.toBody(), others),
                provisionals.isEmpty() ? 0 : rseq);
        return session;
    }

    private void sendNextReliably() {
        if (!repeater.isRunning() && !provisionals.isEmpty()) {
            transaction.respond(
                    provisionals.element().with(Headers.of("Require", "100rel", "RSeq", String.valueOf(++rseq))));
            repeater.start(
                    transaction,
                    SipTimers.PATIENCE,
                    () -> refuseUnasked(SipResponse.of(504).withWarning(end.endpoint.agent(), "no PRACK came")));
        }
    }

    private void refuseUnasked(SipResponse failure) {
        transaction.respond(failure);
        withdraw();
    }

    private void withdraw() {
        close();
        withdrawn.run();
    }

    private void close() {
        repeater.stop();
        reminder.cancel();
        expiry.cancel();
        end.leave(early);
    }

    private final class EarlyDialog implements DialogHandler {
        @Override
        public boolean trusts(Link source) {
            return end.local.trusts().test(source);
        }

        @Override
        public void onRequest(ServerTransaction inDialog) {
            SipRequest asked = inDialog.request();
            end.admit(asked);
            if (asked.method().equals("BYE")) {
                inDialog.respond(SipResponse.of(200));
                refuseUnasked(SipResponse.of(487));
            } else if (asked.method().equals("PRACK")
                    && repeater.isRunning()
                    && Prack.acknowledges(asked, rseq, request.cseq().number())) {
                inDialog.respond(SipResponse.of(200));
                repeater.stop();
                provisionals.remove();
                sendNextReliably();
            } else if (asked.method().equals("UPDATE") && asked.body().length == 0) {
                end.retarget(inDialog);
                inDialog.respond(SipResponse.of(200).with(end.local.headers()));
            } else if (asked.method().equals("UPDATE") || asked.method().equals("INVITE")) {
                // RFC 3261 14.2, RFC 3311 5.2: the first offer is still unanswered.
                inDialog.respond(LocalParty.tooEarly(asked));
            } else {
                inDialog.respond(LocalParty.answerToOther(asked));
            }
        }
    }
}

package org.mcptt.server.service.preestablished;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.media.MediaTerms;
import org.mcptt.server.media.SessionMedia;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.dialog.DeferredOffer;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.dialog.SessionChange;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;

/**
 * The offers that we send in a pre-established session, and their answers. The session outlives each call, so when a
 * call ends its offers are withdrawn and the session's own terms are restored. It runs on the session's thread.
 */
final class SessionOffers {
    private final SessionMedia media;
    private final Supplier<Session> session;
    private final Runnable endSession;
    private final Map<Integer, DeferredOffer> pending = new HashMap<>();
    private int nextNumber;

    /** What the current call does with an answer and the terms that it answers, or null between calls. */
    private @Nullable BiConsumer<MediaTerms, Sdp> call;

    /** What takes the answer to our latest offer instead, if that is a proposal of the current call. */
    private @Nullable Consumer<Sdp> proposal;

    private volatile boolean restoring;

    SessionOffers(SessionMedia media, Supplier<Session> session, Runnable endSession) {
        this.media = media;
        this.session = session;
        this.endSession = endSession;
    }

    /** Makes the session follow a call's terms, and report its answers to that call. */
    void follow(MediaTerms terms, BiConsumer<MediaTerms, Sdp> answers) {
        media.useTerms(terms);
        call = answers;
    }

    /** Returns an offer of the current terms. Call it when the offer is sent. */
    Sdp current() {
        proposal = null;
        return media.offer();
    }

    Sdp refresh(Sdp latest) {
        proposal = null;
        return media.refresh(latest);
    }

    void reinvite(Extras extras, Consumer<SipResponse> finalResponse) {
        send(this::current, extras, finalResponse);
    }

    /** Offers other terms than the call's. Returns a task that withdraws the offer. */
    Runnable propose(MediaTerms terms, Extras extras, Consumer<Sdp> answers, Consumer<SipResponse> finalResponse) {
        int number = send(
                () -> {
                    proposal = answers;
                    return media.offer(terms);
                },
                extras,
                finalResponse);
        return () -> withdraw(number);
    }

    /** Sends the 200 to the handset's own offer, as {@link SessionChange#accept} does. */
    boolean accept(SessionChange change, Extras extras, boolean acceptsImplicitRequest) {
        media.acceptImplicitRequest(acceptsImplicitRequest);
        return change.accept(extras);
    }

    void answered(Sdp answer) {
        MediaTerms offered = media.answered(answer);
        if (proposal != null) {
            proposal.accept(answer);
        } else if (call != null) {
            call.accept(offered, answer);
        }
    }

    /** Withdraws the offers of a call that has ended, and undoes its hold and its terms. */
    void callEnded() {
        call = null;
        proposal = null;
        List.copyOf(pending.keySet()).forEach(this::withdraw);
        if (media.isOnHold() || media.needsRestoring()) {
            restore();
        }
    }

    /** Returns whether the handset has yet to accept the session's own terms again. Thread-safe. */
    boolean isRestoring() {
        return restoring;
    }

    /** Offers the session's own terms if the handset has accepted those of a call that has ended. */
    void restoreIfNeeded() {
        if (!restoring && media.needsRestoring()) {
            restore();
        }
    }

    private void restore() {
        restoring = media.needsRestoring();
        session.get().offer(new DeferredOffer(this::current, Extras.NONE, DeferredOffer.Kind.ROUTINE, response -> {
            if (!response.isProvisional()) {
                restoring = false;
                if (!response.isSuccess() && media.needsRestoring()) {
                    endSession.run();
                }
            }
        }));
    }

    private int send(Supplier<Sdp> sdp, Extras extras, Consumer<SipResponse> finalResponse) {
        int number = nextNumber++;
        DeferredOffer offer = new DeferredOffer(sdp, extras, DeferredOffer.Kind.DECLINABLE, response -> {
            if (!response.isProvisional()) {
                pending.remove(number);
                finalResponse.accept(response);
            }
        });
        pending.put(number, offer);
        session.get().offer(offer);
        return number;
    }

    private void withdraw(int number) {
        DeferredOffer offer = pending.remove(number);
        if (offer != null) {
            session.get().withdraw(offer);
        }
    }
}

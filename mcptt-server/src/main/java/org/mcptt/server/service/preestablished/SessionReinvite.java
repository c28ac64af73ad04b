package org.mcptt.server.service.preestablished;

import java.util.Optional;
import org.mcptt.server.call.SessionModification;
import org.mcptt.server.media.MediaTerms;
import org.mcptt.server.sip.leg.LegContext;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.dialog.SessionChange;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;

/**
 * Presents a re-INVITE or UPDATE in a pre-established session to its call. It is created on the session's thread, and
 * used on the call's.
 */
final class SessionReinvite implements SessionModification {
    private final SessionLeg leg;
    private final LegContext context;
    private final SessionChange change;
    private Runnable withdrawn = () -> {};
    private boolean acceptsImplicitRequest;

    SessionReinvite(SessionLeg leg, LegContext context, SessionChange change) {
        this.leg = leg;
        this.context = context;
        this.change = change;
        change.onWithdrawn(() -> leg.onCallThread(() -> withdrawn.run()));
    }

    @Override
    public SipRequest request() {
        return change.request();
    }

    @Override
    public Optional<Sdp> offer() {
        return Bodies.of(request()).sdp().map(leg::translate);
    }

    @Override
    public void onWithdrawn(Runnable action) {
        withdrawn = action;
    }

    @Override
    public void acceptImplicitRequest() {
        acceptsImplicitRequest = true;
    }

    @Override
    public void accept(Extras extras, Runnable done) {
        offer().map(offer -> MediaTerms.of(context.offerAnswer().answer(context.party, offer)))
                .ifPresentOrElse(leg::shareTerms, leg::shareTerms);
        leg.session.run(() -> {
            boolean accepted = leg.session.offers.accept(change, extras, acceptsImplicitRequest);
            leg.onCallThread(accepted ? done : this::cancelledMeanwhile);
        });
    }

    @Override
    public void reject(SipResponse failure) {
        leg.session.run(() -> change.reject(failure));
    }

    private void cancelledMeanwhile() {
        leg.followSession();
        context.offerAnswer().answerLost(context.party);
    }
}

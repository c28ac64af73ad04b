package org.mcptt.server.sip.leg;

import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.dialog.DeferredOffer;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.dialog.SessionState;
import org.mcptt.sip.transaction.SipEndpoint;

/** A leg with its own SIP dialog, restored from its replicated state after a takeover. */
final class ResumedSipLeg extends SipLeg implements ResumedLeg {

    private final LegContext context;

    ResumedSipLeg(LegContext context, SipEndpoint endpoint, SessionState state, LocalParty local) {
        super(context);
        this.context = context;
        established(state.resume(endpoint, local, this));
    }

    @Override
    public void redirectMedia(Runnable done) {
        send(this::offer, Extras.NONE, DeferredOffer.Kind.ROUTINE, response -> {
            if (response.isSuccess()) {
                done.run();
            } else {
                context.reportEnd(ReleaseCause.of(
                        Outcome.FAILED,
                        context.partyName() + " answered the takeover's re-INVITE with " + response.status()));
            }
        });
    }

    @Override
    void abandon(ReleaseCause cause) {
        throw new IllegalStateException("a resumed leg has a session from the start");
    }
}

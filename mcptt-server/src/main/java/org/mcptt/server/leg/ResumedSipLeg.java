package org.mcptt.server.leg;

import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Outcome;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.dialog.Offer;
import org.mcptt.sip.dialog.SessionState;
import org.mcptt.sip.transaction.SipEndpoint;

/** A party's own session, taken over. */
final class ResumedSipLeg extends SipLeg implements ResumedLeg {

    private final Line line;

    ResumedSipLeg(Line line, SipEndpoint endpoint, SessionState state, LocalParty local) {
        super(line);
        this.line = line;
        established(state.resume(endpoint, local, this));
    }

    @Override
    public void announce(Runnable done) {
        session().offer(new Offer(offer(), Extras.NONE, false, response -> {
            if (response.isSuccess()) {
                done.run();
            } else if (!response.isProvisional()) {
                line.report(Ending.of(
                        Outcome.FAILED, line.who() + " answered the takeover's re-INVITE with " + response.status()));
            }
        }));
    }

    @Override
    void abandon(Ending ending) {
        throw new IllegalStateException("a resumed leg has a session from the start");
    }
}

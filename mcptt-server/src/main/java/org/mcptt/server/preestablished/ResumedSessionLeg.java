package org.mcptt.server.preestablished;

import org.mcptt.server.call.Attempt;
import org.mcptt.server.leg.Line;
import org.mcptt.server.leg.ResumedLeg;
import org.mcptt.sip.transaction.SipEndpoint;

/** A party whose call and pre-established session have both been taken over. The handset sees only the session move. */
final class ResumedSessionLeg extends SessionLeg implements ResumedLeg {

    private final Line line;
    private final String agent;

    ResumedSessionLeg(PreEstablishedSession session, SipEndpoint endpoint, Line line, Attempt attempt) {
        super(session, endpoint.scheduler(), line, attempt);
        this.line = line;
        this.agent = endpoint.agent();
    }

    @Override
    String agent() {
        return agent;
    }

    @Override
    public void announce(Runnable done) {
        session.rejoin(
                line.media().ports(),
                () -> inCall(() -> {
                    followSession(session.terms());
                    done.run();
                }));
    }
}

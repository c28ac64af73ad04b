package org.mcptt.server.service.preestablished;

import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.sip.leg.LegContext;
import org.mcptt.server.sip.leg.ResumedLeg;
import org.mcptt.sip.transaction.SipEndpoint;

/**
 * The leg of a party whose call and pre-established session have both been taken over from another member. The handset
 * sees only the re-INVITE that moves the session.
 */
final class ResumedSessionLeg extends SessionLeg implements ResumedLeg {

    private final LegContext context;
    private final String agent;

    ResumedSessionLeg(PreEstablishedSession session, SipEndpoint endpoint, LegContext context, CallAttempt attempt) {
        super(session, endpoint.scheduler(), context, attempt);
        this.context = context;
        this.agent = endpoint.agent();
    }

    @Override
    String agent() {
        return agent;
    }

    @Override
    public void redirectMedia(Runnable done) {
        shareTerms();
        session.rejoin(
                context.media().ports(),
                () -> onCallThread(() -> {
                    followSession();
                    done.run();
                }));
    }
}

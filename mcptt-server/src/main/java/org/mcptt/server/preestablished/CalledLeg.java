package org.mcptt.server.preestablished;

import java.util.Optional;
import org.mcptt.floor.packet.SessionMessage;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.Invitee;
import org.mcptt.server.call.Particulars;
import org.mcptt.server.leg.CalleeLine;
import org.mcptt.server.media.CallMedia;
import org.mcptt.server.media.SessionTerms;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;

/** A callee who is reached by Connect, or first rung by a re-INVITE. Either way its consent comes before any audio. */
final class CalledLeg extends SessionLeg implements CalleeLeg {
    private final CalleeLine line;
    private final String agent;

    CalledLeg(PreEstablishedSession session, CalleeLine line) {
        super(
                session,
                line.invitation().request().courier().owner(),
                line,
                line.invitation().request().submission().attempt());
        this.line = line;
        this.agent = line.invitation().request().courier().agent();
    }

    @Override
    String agent() {
        return agent;
    }

    @Override
    public void invite(CalleeLeg.Events events) {
        line.invited(events, session.name.callId());
        CallMedia call = line.callMedia();
        call.offerToCallee();
        if (!line.invitation().commencement().rings()) {
            connect(call, Party.CALLEE, "", () -> accepted(SipResponse.of(200)));
            return;
        }
        session.ring(
                line.invitation().extras(),
                new SessionMessage.Disconnect(identity, null),
                response -> inCall(() -> {
                    if (response.isProvisional()) {
                        line.progress(response.status());
                    } else if (response.isSuccess()) {
                        answeredBySip = true;
                        connect(call, Party.CALLEE, "", () -> {});
                        // Once the session has joined the call's ports, so that the first floor message finds its way.
                        session.run(() -> inCall(() -> accepted(response)));
                    } else {
                        line.failed(response);
                    }
                }));
    }

    private void accepted(SipResponse response) {
        SessionTerms terms = session.terms();
        Sdp answer = terms.describe(
                line.callMedia().hasFloorControl() ? terms.floor().lasting() : null, Optional.empty());
        line.invitation().request().particulars().add(Particulars.Key.PRE_ESTABLISHED, "callee");
        line.accepted(this, response, Optional.of(answer), session.name.callId());
    }

    @Override
    public Invitee invitee() {
        return line.invitee(session.name.callId());
    }
}

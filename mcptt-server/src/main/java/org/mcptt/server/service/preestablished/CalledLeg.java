package org.mcptt.server.service.preestablished;

import java.util.Optional;
import org.mcptt.floor.packet.SessionMessage;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.CallAttributes;
import org.mcptt.server.call.CalledParty;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.media.CallMedia;
import org.mcptt.server.media.NegotiatedMedia;
import org.mcptt.server.sip.leg.CalleeLegContext;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;

/**
 * The leg to a callee over its pre-established session. An automatic call is announced by Connect, and a manual call
 * first rings by re-INVITE. In both cases no audio is relayed until the handset has accepted.
 */
final class CalledLeg extends SessionLeg implements CalleeLeg {
    private final CalleeLegContext context;
    private final String agent;

    CalledLeg(PreEstablishedSession session, CalleeLegContext context) {
        super(
                session,
                context.decision().request().owner(),
                context,
                context.decision().request().received().attempt());
        this.context = context;
        this.agent = context.decision().request().agent();
    }

    @Override
    String agent() {
        return agent;
    }

    @Override
    public void invite(CalleeLeg.Events events) {
        context.invited(events, session.name.callId());
        CallMedia call = context.callMedia();
        call.offerToSession();
        if (!context.decision().commencement().rings()) {
            connect(call, () -> accepted(SipResponse.of(200)));
            return;
        }
        session.ring(
                context.decision().extras(),
                new SessionMessage.Disconnect(identity, null),
                response -> onCallThread(() -> {
                    if (response.isProvisional()) {
                        context.progress(response);
                    } else if (response.isSuccess()) {
                        answeredBySip = true;
                        connect(call, () -> {});
                        // Accept only after the session has attached to the call's ports, so that the first floor
                        // control message reaches the handset.
                        session.run(() -> onCallThread(() -> accepted(response)));
                    } else {
                        context.failed(response);
                    }
                }));
    }

    private void connect(CallMedia call, Runnable accepted) {
        SessionMessage.MediaStreams streams = session.terms().streams(call.hasFloorControl());
        connect(
                new SessionMessage.Connect(identity, streams, null, null, null, call.idOf(Party.CALLER), null, null),
                call.leg(Party.CALLEE).ports(),
                accepted);
    }

    private void accepted(SipResponse response) {
        NegotiatedMedia terms = session.terms();
        Sdp answer = terms.describe(
                context.callMedia().hasFloorControl() ? terms.floor().lasting() : null, Optional.empty());
        context.decision().request().attributes().add(CallAttributes.Key.PRE_ESTABLISHED, "callee");
        context.accepted(this, response, Optional.of(answer), session.name.callId());
        if (context.isLive()) {
            shareTerms();
        }
    }

    @Override
    public CalledParty calledParty() {
        return context.calledParty(session.name.callId());
    }
}

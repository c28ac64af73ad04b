package org.mcptt.server.service.preestablished;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.call.CallAttributes;
import org.mcptt.server.call.setup.CallRequest;
import org.mcptt.server.media.NegotiatedMedia;
import org.mcptt.server.sip.CallOrigin;
import org.mcptt.server.sip.leg.LegContext;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.Referral;
import org.mcptt.sip.body.ResourceList;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.sdp.FloorParameters;
import org.mcptt.sip.sdp.Media;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.transaction.ServerTransaction;

/** Presents a REFER over a pre-established session to call set-up as a call request (TS 24.379 11.1.1.3.1.2). */
final class ReferOrigin implements CallOrigin {
    private final ServerTransaction refer;
    private final PreEstablishedSessions sessions;
    private @Nullable Referral referral;

    ReferOrigin(ServerTransaction refer, PreEstablishedSessions sessions) {
        this.refer = refer;
        this.sessions = sessions;
    }

    private Referral referral() {
        if (referral == null) {
            referral = Referral.parse(Bodies.of(refer.request()).resourceList().orElse(new ResourceList(List.of())));
        }
        return referral;
    }

    @Override
    public SipRequest invite() {
        return referral().invite();
    }

    @Override
    public List<String> targets(Bodies bodies) {
        return referral().targets();
    }

    @Override
    public Opened open(CallAttempt attempt, Bodies bodies) {
        PreEstablishedSession session = sessions.targetOf(refer.request(), attempt.callerId());
        Sdp offer = offer(session.terms(), session.hasImplicitRequest(), bodies.sdp());
        McpttInfo info = bodies.mcpttInfo();
        boolean toAlias = info.isSet(McpttInfo.Element.CALL_TO_FUNCTIONAL_ALIAS_IND)
                && info.get(McpttInfo.Element.SESSION_TYPE)
                        .orElse(CallRequest.PRIVATE)
                        .equalsIgnoreCase(CallRequest.PRIVATE);
        ReferringLeg leg = new ReferringLeg(session, refer, new LegContext(Party.CALLER), attempt, toAlias);
        if (!session.claim(leg)) {
            throw McpttWarning.TOO_MANY_CALLS.because("the pre-established session is in another call");
        }
        attempt.attributes().addDialog(attempt.callerId(), session.name.callId());
        attempt.attributes().add(CallAttributes.Key.PRE_ESTABLISHED, "caller");
        return new Opened(leg, Optional.of(offer));
    }

    /**
     * Builds the call's SDP offer from the session's negotiated media and any SDP in the REFER. No SDP answer reaches
     * the handset, so the floor can be granted only by a floor control message. The session's own implicit floor
     * request applies unless the REFER has floor control parameters.
     */
    private static Sdp offer(NegotiatedMedia terms, boolean implicitRequest, Optional<Sdp> referSdp) {
        FloorParameters agreed = terms.floor();
        Optional<FloorParameters> requested = referSdp.flatMap(sdp -> sdp.media().stream()
                        .filter(stream -> stream.type().equalsIgnoreCase("application"))
                        .findFirst())
                .map(Media::floorParameters);
        return terms.describe(
                requested.orElse(agreed).noFloorControl()
                        ? null
                        : new FloorParameters(
                                agreed.queueing(),
                                agreed.priority(),
                                false,
                                requested.map(FloorParameters::implicitRequest).orElse(implicitRequest),
                                null,
                                agreed.floorSsrc()),
                referSdp);
    }
}

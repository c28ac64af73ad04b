package org.mcptt.server.sip.leg;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.CalledParty;
import org.mcptt.server.call.CalleeAnswer;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.CommencementMode;
import org.mcptt.server.call.Leg;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.call.setup.Destination;
import org.mcptt.server.call.setup.RoutingDecision;
import org.mcptt.server.media.CallMedia;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;

/** A callee's line, which also holds the call's media. */
public final class CalleeLegContext extends LegContext {
    private final CommencementMode commencement;
    private final String modeReason;

    /** Until the answer: it holds the caller's whole request. */
    private @Nullable RoutingDecision decision;

    private @Nullable CallMedia callMedia;
    private CalleeLeg.@Nullable Events events;
    private String calleeId;
    private boolean rang;

    CalleeLegContext(RoutingDecision decision) {
        super(Party.CALLEE);
        this.decision = decision;
        this.commencement = decision.commencement();
        this.modeReason = decision.modeReason();
        this.calleeId = decision.calleeId();
    }

    void own(CallMedia opened) {
        callMedia = opened;
    }

    public RoutingDecision decision() {
        return requireNonNull(decision);
    }

    public CallMedia callMedia() {
        return requireNonNull(callMedia);
    }

    public CalledParty calledParty(String callId) {
        return new CalledParty(calleeId, callId, commencement, modeReason);
    }

    public void invited(CalleeLeg.Events listener, String callId) {
        decision().request().attributes().addDialog(calleeId, callId);
        events = listener;
        attach(listener);
    }

    public void progress(int status) {
        rang |= status == 180;
        if (isLive() && status > 100 && status <= 183) {
            requireNonNull(events).progress(status);
        }
    }

    /** With the 2xx, or one that stands for it. */
    public void accepted(Leg leg, SipResponse response, Optional<Sdp> answer, String callId) {
        CallMedia media = callMedia();
        McpttInfo said = Bodies.readableInfo(response);
        // A handset cannot say who it is, but a partner that forwarded the call says which of its users has it.
        said.identity(McpttInfo.Element.CALLED_PARTY_ID)
                .filter(id -> decision().destination() instanceof Destination.Remote remote
                        && remote.partner().owns(id))
                .ifPresent(id -> calleeId = id);
        media.answeredBy(calleeId);
        connected(media, callId);
        boolean manual = commencement == CommencementMode.UNSPECIFIED ? rang : commencement.rings();
        Sdp forCaller;
        try {
            forCaller = media.answerToCaller(
                    answer.orElseThrow(() -> new BadMessageException("it has no readable SDP")), manual);
        } catch (BadMessageException unusable) {
            reportEnd(ReleaseCause.of(
                    Outcome.FAILED,
                    "the callee's answer cannot be used: " + unusable.getMessage(),
                    SipResponse.of(488)));
            return;
        }
        CalleeAnswer calleeAnswer = new CalleeAnswer(
                leg, media, forCaller, Extras.NONE.with(FailureResponses.mcpttWarnings(response)), said);
        CalleeLeg.Events waiting = requireNonNull(events);
        events = null;
        decision = null;
        waiting.accepted(said.values().isEmpty() ? calleeAnswer : calleeAnswer.withCalledPartyId());
    }

    public void failed(SipResponse response) {
        reportEnd(FailureResponses.of(
                response, decision().local().isEmpty(), decision().request().agent()));
    }

    @Override
    public void close() {
        if (callMedia != null) {
            callMedia.close();
        }
        super.close();
    }
}

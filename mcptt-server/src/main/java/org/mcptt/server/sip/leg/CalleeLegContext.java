package org.mcptt.server.sip.leg;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.AnswerState;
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

/**
 * The {@link LegContext} of the callee's leg. It also holds the routing decision and the call's media, and turns the
 * callee's responses into events for the call.
 */
public final class CalleeLegContext extends LegContext {
    private final CommencementMode commencement;
    private final String modeReason;

    /** Cleared at the answer to free memory, because it refers to the caller's whole request. */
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

    void setCallMedia(CallMedia opened) {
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

    /**
     * Records that the callee is being invited in the dialog with this Call-ID, and starts to report to the listener.
     */
    public void invited(CalleeLeg.Events listener, String callId) {
        decision().request().attributes().addDialog(calleeId, callId);
        events = listener;
        attach(listener);
    }

    public void progress(SipResponse response) {
        int status = response.status();
        rang |= status == 180;
        if (isLive() && status > 100 && status <= 183) {
            requireNonNull(events).progress(SipResponse.of(status).with(AnswerState.copiedFrom(response)));
        }
    }

    /**
     * Handles the callee's answer: it builds the SDP answer for the caller and reports to the call. {@code response} is
     * the 2xx, or an equivalent if the callee answered without one.
     */
    public void accepted(Leg leg, SipResponse response, Optional<Sdp> answer, String callId) {
        CallMedia media = callMedia();
        McpttInfo calleeInfo = Bodies.readableInfo(response);
        // A handset may not change the callee's identity. A partner system that forwarded the call may name which of
        // its own users answered.
        calleeInfo
                .identity(McpttInfo.Element.CALLED_PARTY_ID)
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
                leg,
                media,
                forCaller,
                Extras.NONE.with(FailureResponses.mcpttWarnings(response)).with(AnswerState.copiedFrom(response)),
                calleeInfo);
        CalleeLeg.Events listener = requireNonNull(events);
        events = null;
        decision = null;
        listener.accepted(calleeInfo.values().isEmpty() ? calleeAnswer : calleeAnswer.withCalledPartyId());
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

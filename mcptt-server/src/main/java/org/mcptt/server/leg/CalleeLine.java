package org.mcptt.server.leg;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.Acceptance;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Invitee;
import org.mcptt.server.call.Leg;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.commencement.Commencement;
import org.mcptt.server.media.CallMedia;
import org.mcptt.server.roles.Invitation;
import org.mcptt.server.routing.Destination;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;

/** A callee's line, which also holds the call's media. */
public final class CalleeLine extends Line {
    private final Commencement commencement;
    private final String modeReason;

    /** Until the answer: it holds the caller's whole request. */
    private @Nullable Invitation invitation;

    private @Nullable CallMedia callMedia;
    private CalleeLeg.@Nullable Events events;
    private String calleeId;
    private boolean rang;

    CalleeLine(Invitation invitation) {
        super(Party.CALLEE);
        this.invitation = invitation;
        this.commencement = invitation.commencement();
        this.modeReason = invitation.modeReason();
        this.calleeId = invitation.calleeId();
    }

    void own(CallMedia opened) {
        callMedia = opened;
    }

    public Invitation invitation() {
        return requireNonNull(invitation);
    }

    public CallMedia callMedia() {
        return requireNonNull(callMedia);
    }

    public Invitee invitee(String callId) {
        return new Invitee(calleeId, callId, commencement, modeReason);
    }

    public void invited(CalleeLeg.Events listener, String callId) {
        invitation().request().particulars().dialog(calleeId, callId);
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
                .filter(id -> invitation().destination() instanceof Destination.Remote remote
                        && remote.partner().owns(id))
                .ifPresent(id -> calleeId = id);
        media.answeredBy(calleeId);
        connected(media, callId);
        boolean manual = commencement == Commencement.UNSPECIFIED ? rang : commencement.rings();
        Sdp forCaller;
        try {
            forCaller = media.answerToCaller(
                    answer.orElseThrow(() -> new BadMessageException("it has no readable SDP")), manual);
        } catch (BadMessageException unusable) {
            report(Ending.of(
                    Outcome.FAILED,
                    "the callee's answer cannot be used: " + unusable.getMessage(),
                    SipResponse.of(488)));
            return;
        }
        Acceptance acceptance =
                new Acceptance(leg, media, forCaller, Extras.NONE.with(Failures.mcpttWarnings(response)), said);
        CalleeLeg.Events waiting = requireNonNull(events);
        events = null;
        invitation = null;
        waiting.accepted(said.values().isEmpty() ? acceptance : acceptance.naming());
    }

    public void failed(SipResponse response) {
        report(Failures.of(
                response,
                invitation().local().isEmpty(),
                invitation().request().courier().agent()));
    }

    @Override
    public void close() {
        if (callMedia != null) {
            callMedia.close();
        }
        super.close();
    }
}

package org.mcptt.server.leg;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.Acceptance;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Invitee;
import org.mcptt.server.call.Occupancy;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.commencement.Commencement;
import org.mcptt.server.media.CallMedia;
import org.mcptt.server.roles.Invitation;
import org.mcptt.server.routing.Destination;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.dialog.OutgoingInvite;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.transaction.SipEndpoint;

/** Our INVITE to a callee, or to a callee's system. */
final class OutgoingLeg extends SipLeg implements CalleeLeg, OutgoingInvite.Listener {
    /** A server that is up says 100 Trying at once. This allows for three lost datagrams. */
    private static final Duration PARTNER_PATIENCE = Duration.ofSeconds(4);

    private final SipEndpoint endpoint;
    private final Invitation invitation;
    private final String callId;
    private final Alarm patience;
    private @Nullable CallMedia media;
    private @Nullable OutgoingInvite invite;
    private @Nullable Events events;
    private boolean rang;

    OutgoingLeg(SipEndpoint endpoint, Invitation invitation, Optional<Occupancy.Seat> seat) {
        super(Party.CALLEE, seat);
        this.endpoint = endpoint;
        this.invitation = invitation;
        this.callId = endpoint.newCallId();
        this.patience = new Alarm(endpoint.scheduler());
    }

    /** Takes over the media and writes the INVITE. */
    void prepare(CallMedia callMedia, Address address, String identity, String sessionId) {
        media = callMedia;
        invite = new OutgoingInvite(
                endpoint,
                address.flow(),
                new LocalParty(contact(endpoint.localFor(address.flow().hop()), sessionId), address.trusts()),
                address.request("INVITE", identity, callId)
                        .with(invitation.commencement().headers()),
                callMedia.offerToCallee(),
                List.of(invitation.info().toBody()));
    }

    @Override
    public void invite(Events listener) {
        events = listener;
        OutgoingInvite sent = requireNonNull(invite);
        sent.send(this);
        if (isToPartner()) {
            patience.set(PARTNER_PATIENCE, () -> {
                if (!sent.isHeard()) {
                    failed(SipResponse.local(408, "it does not respond"));
                }
            });
        }
    }

    @Override
    public Invitee invitee() {
        return new Invitee(invitation.calleeId(), callId, invitation.commencement());
    }

    @Override
    public void progress(SipResponse response) {
        rang |= response.status() == 180;
        if (events != null && response.status() <= 183) {
            events.progress(response.status());
        }
    }

    @Override
    public void accepted(Session session, SipResponse response, Optional<Sdp> answer) {
        CallMedia callMedia = requireNonNull(media);
        established(session, callMedia);
        boolean manual = invitation.commencement() == Commencement.UNSPECIFIED
                ? rang
                : invitation.commencement() == Commencement.MANUAL;
        Sdp forCaller;
        try {
            forCaller = callMedia.answerToCaller(
                    answer.orElseThrow(() -> new BadMessageException("it has no readable SDP")), manual);
        } catch (BadMessageException unusable) {
            report(Ending.of(
                    Outcome.FAILED,
                    "the callee's answer cannot be used: " + unusable.getMessage(),
                    SipResponse.of(488)));
            return;
        }
        // The callee may say who it is, but the caller is told whom we invited.
        McpttInfo info = Bodies.readableInfo(response).values().isEmpty()
                ? McpttInfo.EMPTY
                : McpttInfo.EMPTY.with(McpttInfo.Element.CALLED_PARTY_ID, invitation.calleeId());
        Headers warnings = Headers.NONE.with("Warning", Failures.mcpttWarnings(response));
        requireNonNull(events).accepted(new Acceptance(callMedia, forCaller, warnings, info));
    }

    @Override
    public void failed(SipResponse response) {
        report(Failures.of(response, isToPartner() ? "the partner system" : "the callee", endpoint.agent()));
    }

    /** T4 (TS 24.380 6.3.4.3.5). A call on hold is meant to be quiet. */
    void inactive() {
        if (!requireNonNull(media).isOnHold()) {
            report(Ending.of(Outcome.ENDED, "nobody took the floor for too long"));
        }
    }

    @Override
    public void release(Ending ending) {
        events = null;
        patience.cancel();
        if (media != null) {
            media.close();
        }
        super.release(ending);
    }

    @Override
    void report(Ending ending) {
        if (events != null) {
            events.ended(ending);
        }
    }

    @Override
    void abandon(Ending ending) {
        if (invite != null) {
            invite.cancel();
        }
    }

    private boolean isToPartner() {
        return invitation.destination() instanceof Destination.Remote;
    }
}

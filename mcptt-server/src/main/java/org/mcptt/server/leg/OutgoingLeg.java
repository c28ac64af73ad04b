package org.mcptt.server.leg;

import java.time.Duration;
import java.util.Optional;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Invitee;
import org.mcptt.server.roles.Invitation;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.dialog.OutgoingInvite;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.transaction.SipEndpoint;

/** Our INVITE to a callee, or to a callee's system. */
final class OutgoingLeg extends SipLeg implements CalleeLeg, OutgoingInvite.Listener {
    /** A server that is up says 100 Trying at once. This allows for three lost datagrams. */
    private static final Duration PARTNER_PATIENCE = Duration.ofSeconds(4);

    private final CalleeLine line;
    private final String callId;
    private final Alarm patience;
    private final OutgoingInvite invite;

    OutgoingLeg(SipEndpoint endpoint, CalleeLine line, Address address, String identity, Headers more) {
        super(line);
        this.line = line;
        this.callId = endpoint.newCallId();
        this.patience = new Alarm(endpoint.scheduler());
        Invitation invitation = line.invitation();
        Extras extras = invitation.extras();
        String session = SessionIdentity.of(
                endpoint.localFor(address.flow().hop()),
                invitation.request().submission().attempt());
        this.invite = new OutgoingInvite(
                endpoint,
                address.flow(),
                new LocalParty(SessionIdentity.contact(session), address.trusts()),
                address.request("INVITE", identity, callId)
                        .with(invitation.commencement().headers())
                        .with(extras.headers())
                        .with(more),
                line.callMedia().offerToCallee(),
                extras.bodies());
    }

    @Override
    public void invite(CalleeLeg.Events events) {
        line.invited(events);
        invite.send(this);
        if (line.invitation().local().isEmpty()) {
            patience.set(PARTNER_PATIENCE, () -> {
                if (!invite.isHeard()) {
                    failed(SipResponse.local(408, "it does not respond"));
                }
            });
        }
    }

    @Override
    public Invitee invitee() {
        return line.invitee(callId);
    }

    @Override
    public void progress(SipResponse response) {
        line.progress(response.status());
    }

    @Override
    public void accepted(Session session, SipResponse response, Optional<Sdp> answer) {
        established(session);
        line.accepted(response, answer, callId);
    }

    @Override
    public void failed(SipResponse response) {
        line.failed(response);
    }

    @Override
    public void release(Ending ending) {
        patience.cancel();
        super.release(ending);
    }

    @Override
    void abandon(Ending ending) {
        invite.cancel(farewell(ending));
    }
}

package org.mcptt.server.leg;

import java.time.Duration;
import java.util.Optional;
import org.mcptt.floor.server.Party;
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

    private final SipEndpoint endpoint;
    private final CalleeLine line;
    private final Address address;
    private final String identity;
    private final Sdp offer;
    private final Alarm patience;
    private Optional<Bearer.Replaced> replaced;
    private String callId;
    private OutgoingInvite invite;

    OutgoingLeg(
            SipEndpoint endpoint,
            CalleeLine line,
            Address address,
            String identity,
            Optional<Bearer.Replaced> replaced) {
        super(line);
        this.endpoint = endpoint;
        this.line = line;
        this.address = address;
        this.identity = identity;
        this.replaced = replaced;
        this.offer = line.callMedia().offerToCallee();
        this.patience = new Alarm(endpoint.scheduler());
        this.callId = endpoint.newCallId();
        this.invite = write();
    }

    private OutgoingInvite write() {
        Invitation invitation = line.invitation();
        Extras extras = invitation.extras();
        String session = SessionIdentity.of(
                endpoint.localFor(address.flow().hop()),
                invitation.request().submission().attempt());
        return new OutgoingInvite(
                endpoint,
                address.flow(),
                new LocalParty(SessionIdentity.contact(session), address.trusts()),
                address.request("INVITE", identity, callId)
                        .with(invitation.commencement().headers())
                        .with(extras.headers())
                        .with(replaced.map(old -> Headers.of("Replaces", old.header()))
                                .orElse(Headers.NONE)),
                offer,
                extras.bodies());
    }

    @Override
    public void invite(CalleeLeg.Events events) {
        line.invited(events, callId);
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
        line.callMedia().leg(Party.CALLEE).trace(callId);
        line.accepted(response, answer, callId);
    }

    @Override
    public void failed(SipResponse response) {
        if (response.status() != 481 || replaced.isEmpty()) {
            line.failed(response);
            return;
        }
        replaced.get().unknown().run();
        replaced = Optional.empty();
        callId = endpoint.newCallId();
        line.invitation().request().particulars().dialog(line.invitation().calleeId(), callId);
        invite = write();
        invite.send(this);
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

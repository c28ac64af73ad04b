package org.mcptt.server.leg;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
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

    /** All that is needed only until the answer. */
    private record Dialling(Address address, Sdp offer, Optional<Bearer.Replaced> replaced, OutgoingInvite invite) {}

    private final SipEndpoint endpoint;
    private final CalleeLine line;
    private final String identity;
    private final Alarm patience;
    private String callId;
    private @Nullable Dialling dialling;

    OutgoingLeg(
            SipEndpoint endpoint,
            CalleeLine line,
            Address address,
            String identity,
            Optional<Bearer.Replaced> replaced) {
        super(line);
        this.endpoint = endpoint;
        this.line = line;
        this.identity = identity;
        this.patience = new Alarm(endpoint.scheduler());
        this.callId = endpoint.newCallId();
        this.dialling = write(address, line.callMedia().offerToCallee(), replaced);
    }

    private Dialling write(Address address, Sdp offer, Optional<Bearer.Replaced> replaced) {
        Invitation invitation = line.invitation();
        Extras extras = invitation.extras();
        String session = SessionIdentity.of(
                endpoint.localFor(address.flow().hop()),
                invitation.request().submission().attempt());
        OutgoingInvite invite = new OutgoingInvite(
                endpoint,
                address.flow(),
                new LocalParty(SessionIdentity.contact(session), address.trusts()),
                address.request("INVITE", identity, callId)
                        .with(invitation
                                .commencement()
                                .headersFor(invitation.request().submission().message()))
                        .with(extras.headers())
                        .with(replaced.map(old -> Headers.of("Replaces", old.header()))
                                .orElse(Headers.NONE)),
                offer,
                extras.bodies());
        return new Dialling(address, offer, replaced, invite);
    }

    @Override
    public void invite(CalleeLeg.Events events) {
        line.invited(events, callId);
        requireNonNull(dialling).invite().send(this);
        if (line.invitation().local().isEmpty()) {
            patience.set(PARTNER_PATIENCE, () -> {
                if (dialling != null && !dialling.invite().isHeard()) {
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
        dialling = null;
        patience.cancel();
        established(session);
        line.callMedia().leg(Party.CALLEE).trace(callId);
        line.accepted(this, response, answer, callId);
    }

    @Override
    public void failed(SipResponse response) {
        Dialling first = requireNonNull(dialling);
        if (response.status() != 481 || first.replaced().isEmpty()) {
            line.failed(response);
            return;
        }
        first.replaced().get().unknown().run();
        callId = endpoint.newCallId();
        line.invitation().request().particulars().dialog(line.invitation().calleeId(), callId);
        dialling = write(first.address(), first.offer(), Optional.empty());
        dialling.invite().send(this);
    }

    @Override
    void abandon(Ending ending) {
        patience.cancel();
        requireNonNull(dialling).invite().cancel(farewell(ending));
    }
}

package org.mcptt.server.sip.leg;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.CalledParty;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.call.setup.RoutingDecision;
import org.mcptt.server.sip.flow.RemoteParty;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.dialog.OutgoingInvite;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.transaction.SipEndpoint;

/** The callee's leg of an on-demand call. It is the UAC for our INVITE to the callee or to the callee's system. */
final class OutgoingLeg extends SipLeg implements CalleeLeg, OutgoingInvite.Listener {

    /**
     * How long a partner system may take to send any response. A working server sends 100 Trying at once, and this
     * allows for three lost datagrams.
     */
    private static final Duration PARTNER_TIMEOUT = Duration.ofSeconds(4);

    /** The state that is needed only until the callee answers. */
    private record PendingInvite(
            TargetAddress address, Sdp offer, Optional<LegSelector.ReplacingSession> replaced, OutgoingInvite invite) {}

    private final SipEndpoint endpoint;
    private final CalleeLegContext context;
    private final RemoteParty callee;
    private final String identity;
    private final Alarm timeout;
    private String callId;
    private @Nullable PendingInvite pending;

    OutgoingLeg(
            SipEndpoint endpoint,
            CalleeLegContext context,
            TargetAddress address,
            RemoteParty callee,
            String identity,
            Optional<LegSelector.ReplacingSession> replaced) {
        super(context);
        this.endpoint = endpoint;
        this.context = context;
        this.callee = callee;
        this.identity = identity;
        this.timeout = new Alarm(endpoint.scheduler());
        this.callId = endpoint.newCallId();
        this.pending = buildInvite(address, context.callMedia().offerToCallee(), replaced);
    }

    private PendingInvite buildInvite(
            TargetAddress address, Sdp offer, Optional<LegSelector.ReplacingSession> replaced) {
        RoutingDecision decision = context.decision();
        Extras extras = decision.extras();
        String session = SessionIdentity.of(
                endpoint.localFor(address.flow().hop()),
                decision.request().received().attempt());
        OutgoingInvite invite = new OutgoingInvite(
                endpoint,
                address.flow(),
                context.localParty(callee, SessionIdentity.contact(session)).asserting(identity),
                address.request("INVITE", identity, callId)
                        .with(decision.commencement()
                                .headersFor(decision.request().received().message()))
                        .with(extras.headers())
                        .with(replaced.map(old -> Headers.of("Replaces", old.header()))
                                .orElse(Headers.NONE)),
                offer,
                extras.bodies());
        return new PendingInvite(address, offer, replaced, invite);
    }

    @Override
    public void invite(CalleeLeg.Events events) {
        context.invited(events, callId);
        requireNonNull(pending).invite().send(this);
        if (context.decision().local().isEmpty()) {
            timeout.set(PARTNER_TIMEOUT, this::checkPartnerResponds);
        }
    }

    /** A partner with several servers gets the time that it takes to try them all. */
    private void checkPartnerResponds() {
        if (pending != null && pending.invite().isFailingOver()) {
            timeout.set(PARTNER_TIMEOUT, this::checkPartnerResponds);
        } else if (pending != null && !pending.invite().isHeard()) {
            failed(SipResponse.local(408, "it does not respond"));
        }
    }

    @Override
    public CalledParty calledParty() {
        return context.calledParty(callId);
    }

    @Override
    public void progress(SipResponse response) {
        context.progress(response);
    }

    @Override
    public Sdp answerEarly(Sdp offer) {
        return context.callMedia().answerEarly(offer);
    }

    @Override
    public void accepted(Session session, SipResponse response, Optional<Sdp> answer) {
        pending = null;
        timeout.cancel();
        established(session);
        context.callMedia().leg(Party.CALLEE).trace(callId);
        context.callMedia().leg(Party.CALLEE).keepLayoutOf(session.state().local());
        context.accepted(this, response, answer, callId);
    }

    /**
     * A 481 to an INVITE with Replaces means that the handset has lost its pre-established session, so the INVITE is
     * sent again without that header. Any other failure is reported to the call.
     */
    @Override
    public void failed(SipResponse response) {
        PendingInvite first = requireNonNull(pending);
        if (response.status() != 481 || first.replaced().isEmpty()) {
            context.failed(response);
            return;
        }
        first.replaced().get().onUnknown().run();
        callId = endpoint.newCallId();
        context.decision().request().attributes().addDialog(context.decision().calleeId(), callId);
        pending = buildInvite(first.address(), first.offer(), Optional.empty());
        pending.invite().send(this);
    }

    @Override
    void abandon(ReleaseCause cause) {
        timeout.cancel();
        requireNonNull(pending).invite().cancel(byeDetails(cause));
    }
}

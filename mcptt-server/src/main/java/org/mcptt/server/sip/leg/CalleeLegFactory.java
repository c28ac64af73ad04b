package org.mcptt.server.sip.leg;

import java.net.InetAddress;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.ActiveCallIndex;
import org.mcptt.server.call.CallSlot;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.setup.CallRequest;
import org.mcptt.server.call.setup.DeferredLeg;
import org.mcptt.server.call.setup.RoutingDecision;
import org.mcptt.server.call.setup.SetupCheck;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.trust.ImsCore;
import org.mcptt.server.media.CallMedia;
import org.mcptt.server.media.MediaParty;
import org.mcptt.server.media.MediaPath;
import org.mcptt.server.media.MediaPlane;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.sip.flow.RemoteParties;
import org.mcptt.server.sip.flow.RemoteParty;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transport.Addresses;

/**
 * Creates the callee's leg from a {@link RoutingDecision}. It reserves the callee's call slot and the media ports, and
 * then uses either the callee's pre-established session or a new INVITE.
 */
public final class CalleeLegFactory {
    private final String identity;
    private final Optional<ImsCore> core;
    private final RemoteParties parties;
    private final ActiveCallIndex activeCalls;
    private final MediaPolicy policy;
    private final MediaPlane plane;
    private final LegSelector legSelector;

    /** {@code identity} is our public service identity. */
    public CalleeLegFactory(
            String identity,
            Optional<ImsCore> core,
            RemoteParties parties,
            ActiveCallIndex activeCalls,
            MediaPolicy policy,
            MediaPlane plane,
            LegSelector legSelector) {
        this.identity = identity;
        this.core = core;
        this.parties = parties;
        this.activeCalls = activeCalls;
        this.policy = policy;
        this.plane = plane;
        this.legSelector = legSelector;
    }

    /**
     * Creates the leg, which has sent nothing yet. If this throws a {@link Refusal}, such as the 486 for a busy callee,
     * nothing stays reserved.
     */
    public CalleeLeg create(RoutingDecision decision, SipEndpoint endpoint, MediaParty caller) {
        CalleeLegContext context = new CalleeLegContext(decision);
        try {
            return reserveSlot(context, endpoint, caller);
        } catch (RuntimeException e) {
            context.close();
            throw e;
        }
    }

    private CalleeLeg reserveSlot(CalleeLegContext context, SipEndpoint endpoint, MediaParty caller) {
        CallRequest request = context.decision().request();
        Optional<CallSlot> slot = context.decision()
                .local()
                .map(callee -> activeCalls
                        .reserve(
                                callee.device().binding(),
                                request.received().attempt(),
                                endpoint.scheduler(),
                                request.needs(SetupCheck.CALLEE_BUSY)
                                        ? ActiveCallIndex.Limit.USUAL
                                        : ActiveCallIndex.Limit.NONE)
                        .orElseThrow(ActiveCallIndex::calleeIsBusy));
        context.holdSlot(slot);
        return DeferredLeg.after(
                request,
                slot.map(CallSlot::confirmed).orElseGet(() -> CompletableFuture.completedFuture(true)),
                admitted -> {
                    if (!admitted) {
                        throw ActiveCallIndex.calleeIsBusy();
                    }
                    return openMedia(context, endpoint, caller);
                },
                context::close);
    }

    private CalleeLeg openMedia(CalleeLegContext context, SipEndpoint endpoint, MediaParty caller) {
        RoutingDecision decision = context.decision();
        CallRequest request = decision.request();
        TargetAddress address = TargetAddress.of(decision.destination(), core);

        Sdp offer = request.received().offer().orElseThrow();
        Optional<InetAddress> callerAddress = offer.speech().flatMap(offer::address);
        Optional<InetAddress> nextHop = Addresses.literal(address.flow().hop().host());
        MediaPath path = plane.open(
                        endpoint.scheduler(),
                        party -> party == Party.CALLER ? callerAddress : nextHop,
                        request.priority().isEmergency(),
                        context::inactive)
                .orElseThrow(Refusal::noPorts);
        MediaParty called = new MediaParty(
                decision.calleeId(),
                decision.local().map(callee -> callee.user().floorPriority()).orElse(User.DEFAULT_FLOOR_PRIORITY),
                address.peer());
        context.setCallMedia(new CallMedia(path, policy, request.caller().isPresent(), caller, offer, called));
        LegSelector.SessionUse session = legSelector.select(context).orElse(null);
        if (session instanceof LegSelector.OverSession over) {
            return over.leg();
        }
        Optional<LegSelector.ReplacingSession> replaced =
                session instanceof LegSelector.ReplacingSession replacing ? Optional.of(replacing) : Optional.empty();
        RemoteParty callee = decision.local()
                .flatMap(local -> parties.callee(local.device(), endpoint.scheduler()))
                .orElseGet(() -> RemoteParties.fixed(address.trusts()));
        return new OutgoingLeg(endpoint, context, address, callee, identity, replaced);
    }
}

package org.mcptt.server.leg;

import java.net.InetAddress;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.Occupancy;
import org.mcptt.server.call.Seat;
import org.mcptt.server.media.CallMedia;
import org.mcptt.server.media.MediaPath;
import org.mcptt.server.media.MediaPlane;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.media.Talker;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.roles.CallRequest;
import org.mcptt.server.roles.Check;
import org.mcptt.server.roles.DeferredLeg;
import org.mcptt.server.roles.Invitation;
import org.mcptt.server.roles.Outbound;
import org.mcptt.server.routing.Courier;
import org.mcptt.server.trust.Core;
import org.mcptt.server.user.User;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transport.Addresses;

/** Turns an invitation into a leg that holds all it needs: the callee's seat, and ports. */
public final class Dialler {
    private final String identity;
    private final Optional<Core> core;
    private final Occupancy occupancy;
    private final MediaPolicy policy;
    private final MediaPlane plane;
    private final Bearer bearer;

    /** With {@code identity} as our public service identity. */
    public Dialler(
            String identity,
            Optional<Core> core,
            Occupancy occupancy,
            MediaPolicy policy,
            MediaPlane plane,
            Bearer bearer) {
        this.identity = identity;
        this.core = core;
        this.occupancy = occupancy;
        this.policy = policy;
        this.plane = plane;
        this.bearer = bearer;
    }

    public Courier courier(SipEndpoint endpoint) {
        return new SipCourier(endpoint, identity, core);
    }

    /** For one call. */
    public Outbound outbound(SipEndpoint endpoint, Talker caller) {
        Courier courier = courier(endpoint);
        return new Outbound() {
            @Override
            public Courier courier() {
                return courier;
            }

            @Override
            public CalleeLeg dial(Invitation invitation) {
                CalleeLine line = new CalleeLine(invitation);
                try {
                    return seat(line, endpoint, caller);
                } catch (RuntimeException e) {
                    line.close();
                    throw e;
                }
            }
        };
    }

    private CalleeLeg seat(CalleeLine line, SipEndpoint endpoint, Talker caller) {
        CallRequest request = line.invitation().request();
        Optional<Seat> seat = line.invitation()
                .local()
                .map(callee -> occupancy
                        .take(
                                callee.device().binding(),
                                request.submission().attempt(),
                                endpoint.scheduler(),
                                request.needs(Check.CALLEE_BUSY) ? Occupancy.Limit.USUAL : Occupancy.Limit.NONE)
                        .orElseThrow(Occupancy::calleeIsBusy));
        line.hold(seat);
        return DeferredLeg.after(
                request,
                seat.map(Seat::confirmed).orElseGet(() -> CompletableFuture.completedFuture(true)),
                free -> {
                    if (!free) {
                        throw Occupancy.calleeIsBusy();
                    }
                    return equip(line, endpoint, caller);
                },
                line::close);
    }

    private CalleeLeg equip(CalleeLine line, SipEndpoint endpoint, Talker caller) {
        Invitation invitation = line.invitation();
        CallRequest request = invitation.request();
        Address address = Address.of(invitation.destination(), core);

        Sdp offer = request.submission().offer().orElseThrow();
        Optional<InetAddress> callerAddress = offer.speech().flatMap(offer::address);
        Optional<InetAddress> nextHop = Addresses.literal(address.flow().hop().host());
        MediaPath path = plane.open(
                        endpoint.scheduler(),
                        party -> party == Party.CALLER ? callerAddress : nextHop,
                        request.isEmergency(),
                        line::inactive)
                .orElseThrow(Refusal::noPorts);
        Talker called = new Talker(
                invitation.calleeId(),
                invitation.local().map(callee -> callee.user().floorPriority()).orElse(User.USUAL_FLOOR_PRIORITY),
                address.peer());
        line.own(new CallMedia(path, policy, request.caller().isPresent(), caller, offer, called));
        return bearer.carry(line, replaced -> new OutgoingLeg(endpoint, line, address, identity, replaced));
    }
}

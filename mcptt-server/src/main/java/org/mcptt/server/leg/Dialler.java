package org.mcptt.server.leg;

import java.net.InetAddress;
import java.util.Optional;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.Attempt;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Occupancy;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.media.CallMedia;
import org.mcptt.server.media.MediaPath;
import org.mcptt.server.media.MediaPlane;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.media.Talker;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.roles.Invitation;
import org.mcptt.server.routing.Destination;
import org.mcptt.server.trust.Core;
import org.mcptt.server.user.User;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transport.Addresses;

/** Turns an invitation into a leg that holds all it needs: the callee's busy mark, and ports. */
public final class Dialler {
    private final String identity;
    private final Optional<Core> core;
    private final Occupancy occupancy;
    private final int maxPerUser;
    private final MediaPolicy policy;
    private final MediaPlane plane;

    public Dialler(
            String identity,
            Optional<Core> core,
            Occupancy occupancy,
            int maxPerUser,
            MediaPolicy policy,
            MediaPlane plane) {
        this.identity = identity;
        this.core = core;
        this.occupancy = occupancy;
        this.maxPerUser = maxPerUser;
        this.policy = policy;
        this.plane = plane;
    }

    /** Sends nothing yet. If it throws, it holds nothing. */
    public CalleeLeg dial(SipEndpoint endpoint, Attempt attempt, Talker caller, Invitation invitation) {
        Address address = Address.of(invitation.destination(), core);
        Optional<User> callee = invitation.destination() instanceof Destination.Local local
                ? Optional.of(local.user())
                : Optional.empty();
        OutgoingLeg leg = new OutgoingLeg(
                endpoint,
                invitation,
                callee.map(user -> occupancy
                        .take(user.id(), maxPerUser)
                        .orElseThrow(() -> Refusal.bare(486, "the callee is in another call"))));
        try {
            Sdp offer = invitation.request().offer().orElseThrow();
            Optional<InetAddress> callerAddress = offer.speech().flatMap(offer::address);
            Optional<InetAddress> nextHop =
                    Addresses.literal(address.flow().hop().host());
            MediaPath path = plane.open(
                            endpoint.scheduler(),
                            party -> party == Party.CALLER ? callerAddress : nextHop,
                            leg::inactive)
                    .orElseThrow(() -> new Refusal(
                            "no media ports are free",
                            agent -> SipResponse.of(503).with("Retry-After", "2")));
            Talker called = new Talker(
                    invitation.calleeId(),
                    callee.map(User::floorPriority).orElse(User.USUAL_FLOOR_PRIORITY),
                    address.peer());
            leg.prepare(
                    new CallMedia(path, policy, invitation.request().caller().isPresent(), caller, offer, called),
                    address,
                    identity,
                    attempt.id());
            return leg;
        } catch (RuntimeException e) {
            leg.release(Ending.of(Outcome.REFUSED, ""));
            throw e;
        }
    }
}

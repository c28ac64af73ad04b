package org.mcptt.server.leg;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Leg;
import org.mcptt.server.call.Occupancy;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.media.CallMedia;
import org.mcptt.server.media.MediaLeg;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.message.Mcptt;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.transport.ListeningPoint;

/** What both legs do once they have a session. */
abstract class SipLeg implements Leg, Session.Listener {
    private final Party party;
    private final Optional<Occupancy.Seat> seat;
    private @Nullable Session session;
    private @Nullable MediaLeg media;

    SipLeg(Party party, Optional<Occupancy.Seat> seat) {
        this.party = party;
        this.seat = seat;
    }

    /** The Contact that carries the session identity (TS 24.379 4.5). */
    static String contact(ListeningPoint point, String callId) {
        return "<" + point.uri("call-" + callId) + ">" + Mcptt.FEATURE_TAGS + ";isfocus";
    }

    /** Tells the call that this leg has ended. */
    abstract void report(Ending ending);

    /** Ends a leg that has no session yet. */
    abstract void abandon(Ending ending);

    final void established(Session established, CallMedia call) {
        session = established;
        media = call.leg(party);
    }

    @Override
    public final void probe() {
        if (session != null) {
            session.probe();
        }
    }

    @Override
    public void release(Ending ending) {
        // First, so that a party who hears of the end can call again at once.
        seat.ifPresent(Occupancy.Seat::leave);
        if (session == null) {
            abandon(ending);
        } else {
            session.bye(bye -> ending.info().values().isEmpty()
                    ? bye
                    : bye.withBody(ending.info().toBody()));
        }
    }

    @Override
    public final Sdp answer(Sdp offer) {
        return requireNonNull(media).answer(offer);
    }

    @Override
    public final Sdp offer() {
        return requireNonNull(media).offer();
    }

    @Override
    public final void answered(Sdp answer) {
        requireNonNull(media).answered(answer);
    }

    @Override
    public final void ended(Session.Ending how, Optional<SipRequest> bye) {
        String who = party == Party.CALLER ? "the caller" : "the callee";
        Ending ending = switch (how) {
            case BYE -> Ending.of(Outcome.ENDED, who + " hung up");
            case NO_ACK -> Ending.of(Outcome.FAILED, who + " never acknowledged our 200");
            case NOT_REFRESHED -> Ending.of(Outcome.FAILED, "the session with " + who + " was not refreshed");
            case PEER_GONE -> Ending.of(Outcome.FAILED, who + " no longer responds");
            case BAD_ANSWER -> Ending.of(Outcome.FAILED, who + " gave an SDP answer that cannot be used");
        };
        report(bye.flatMap(request -> Bodies.readableInfo(request).get(McpttInfo.Element.RELEASE_REASON))
                .map(ending::withReleaseReason)
                .orElse(ending));
    }
}

package org.mcptt.server.leg;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.Change;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Leg;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.Seat;
import org.mcptt.server.media.CallMedia;
import org.mcptt.server.media.MediaLeg;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.message.SipRequest;

/** What a party's leg holds, whatever carries its signalling. */
public class Line {
    private final Party party;
    private Optional<Seat> seat = Optional.empty();
    private Leg.@Nullable Events events;
    private @Nullable MediaLeg media;
    private CompletableFuture<Void> farewell = CompletableFuture.completedFuture(null);

    public Line(Party party) {
        this.party = party;
    }

    public final void hold(Optional<Seat> taken) {
        seat = taken;
        taken.ifPresent(mine -> mine.onEvicted(ending -> {
            report(ending);
            return farewell;
        }));
    }

    public final void attach(Leg.Events listener) {
        events = listener;
    }

    /** Whether the call still listens. */
    public final boolean isLive() {
        return events != null;
    }

    public final void connected(CallMedia call, String callId) {
        media = call.leg(party);
        seat.ifPresent(mine -> mine.connected(call.idOf(party.other()), callId));
    }

    public final boolean isConnected() {
        return media != null;
    }

    public final MediaLeg media() {
        return requireNonNull(media);
    }

    public final void changing(Change change) {
        requireNonNull(events).changing(change);
    }

    public final void report(Ending ending) {
        if (events != null) {
            events.ended(ending);
        }
    }

    /** The party's SIP session has ended. */
    public final void report(Session.Ending how, Optional<SipRequest> bye) {
        Ending ending = switch (how) {
            case BYE -> Ending.of(Outcome.ENDED, who() + " hung up");
            case NO_ACK -> Ending.of(Outcome.FAILED, who() + " never acknowledged our 200");
            case NOT_REFRESHED -> Ending.of(Outcome.FAILED, "the session with " + who() + " was not refreshed");
            case PEER_GONE -> Ending.of(Outcome.FAILED, who() + " no longer responds");
            case BAD_ANSWER -> Ending.of(Outcome.FAILED, who() + " gave an SDP answer that cannot be used");
        };
        report(bye.flatMap(request -> Bodies.readableInfo(request).get(McpttInfo.Element.RELEASE_REASON))
                .map(ending::withReleaseReason)
                .orElse(ending));
    }

    final void leaving(CompletableFuture<Void> answered) {
        farewell = answered;
    }

    public final String who() {
        return party == Party.CALLER ? "the caller" : "the callee";
    }

    /** To be done before the party is told, so that it can call again at once. */
    public void close() {
        events = null;
        seat.ifPresent(Seat::leave);
    }
}

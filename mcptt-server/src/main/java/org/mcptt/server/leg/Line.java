package org.mcptt.server.leg;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.CallState;
import org.mcptt.server.call.Change;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Leg;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.Seat;
import org.mcptt.server.media.CallMedia;
import org.mcptt.server.media.MediaLeg;
import org.mcptt.server.member.Charge;
import org.mcptt.server.member.Custody;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.dialog.Dialog;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.dialog.SessionState;
import org.mcptt.sip.message.SipRequest;

/** What a party's leg holds, whatever carries its signalling. */
public class Line {
    final Party party;
    private Optional<Seat> seat = Optional.empty();
    private Leg.@Nullable Events events;
    private @Nullable CallMedia call;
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

    public final void connected(CallMedia media, String callId) {
        call = media;
        seat.ifPresent(mine -> mine.connected(media.idOf(party.other()), callId));
    }

    public final boolean isConnected() {
        return call != null;
    }

    public final MediaLeg media() {
        return requireNonNull(call).leg(party);
    }

    public final boolean hasFloorControl() {
        return requireNonNull(call).hasFloorControl();
    }

    public final Custody.Hold custody() {
        return events == null ? Custody.Hold.NONE : events.hold();
    }

    /** Without a session of its own, the leg uses the pre-established one that has this dialog. */
    public final CallState.LegState state(@Nullable SessionState own, Dialog dialog) {
        return new CallState.LegState(
                seat.map(Seat::binding).orElse(null),
                own,
                dialog.callId(),
                dialog.localTag(),
                dialog.flow().hop());
    }

    /** A party that has had a request from our successor finds ours out of order (RFC 3261 12.2.2). */
    public static CompletableFuture<Charge.Verdict> ask(Session session) {
        return session.ask()
                .thenApply(response -> Session.meansGone(response)
                        ? Charge.Verdict.UNKNOWN
                        : response.status() == 500 ? Charge.Verdict.TAKEN : Charge.Verdict.OURS);
    }

    /** T4 (TS 24.380 6.3.4.3.5). A call on hold is meant to be quiet. */
    final void inactive() {
        if (!requireNonNull(call).isOnHold()) {
            report(Ending.of(Outcome.ENDED, "nobody took the floor for too long"));
        }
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

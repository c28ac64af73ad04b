package org.mcptt.server.sip.leg;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.CallSlot;
import org.mcptt.server.call.CallState;
import org.mcptt.server.call.Leg;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.call.SessionModification;
import org.mcptt.server.cluster.Recoverable;
import org.mcptt.server.cluster.Replication;
import org.mcptt.server.media.CallMedia;
import org.mcptt.server.media.MediaLeg;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.dialog.Dialog;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.dialog.SessionState;
import org.mcptt.sip.message.SipRequest;

/** What a party's leg holds, whatever carries its signalling. */
public class LegContext {
    final Party party;
    private Optional<CallSlot> slot = Optional.empty();
    private Leg.@Nullable Events events;
    private @Nullable CallMedia call;
    private CompletableFuture<Void> farewell = CompletableFuture.completedFuture(null);

    public LegContext(Party party) {
        this.party = party;
    }

    public final void holdSlot(Optional<CallSlot> taken) {
        slot = taken;
        taken.ifPresent(mine -> mine.onForcedRelease(cause -> {
            reportEnd(cause);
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
        slot.ifPresent(mine -> mine.connected(media.idOf(party.other()), callId));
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

    public final Replication.Handle replica() {
        return events == null ? Replication.Handle.NONE : events.replica();
    }

    /** Without a session of its own, the leg uses the pre-established one that has this dialog. */
    public final CallState.LegState state(@Nullable SessionState own, Dialog dialog) {
        return new CallState.LegState(
                slot.map(CallSlot::binding).orElse(null),
                own,
                dialog.callId(),
                dialog.localTag(),
                dialog.flow().hop());
    }

    /** A party that has had a request from our successor finds ours out of order (RFC 3261 12.2.2). */
    public static CompletableFuture<Recoverable.Ownership> checkOwnership(Session session) {
        return session.ask()
                .thenApply(response -> Session.meansGone(response)
                        ? Recoverable.Ownership.UNKNOWN
                        : response.status() == 500 ? Recoverable.Ownership.TAKEN : Recoverable.Ownership.OURS);
    }

    /** T4 (TS 24.380 6.3.4.3.5). A call on hold is meant to be quiet. */
    final void inactive() {
        if (!requireNonNull(call).isOnHold()) {
            reportEnd(ReleaseCause.of(Outcome.ENDED, "nobody took the floor for too long"));
        }
    }

    public final void modificationRequested(SessionModification modification) {
        requireNonNull(events).modificationRequested(modification);
    }

    public final void reportEnd(ReleaseCause cause) {
        if (events != null) {
            events.ended(cause);
        }
    }

    /** The party's SIP session has ended. */
    public final void reportEnd(Session.Ending how, Optional<SipRequest> bye) {
        ReleaseCause cause = switch (how) {
            case BYE -> ReleaseCause.of(Outcome.ENDED, partyName() + " hung up");
            case NO_ACK -> ReleaseCause.of(Outcome.FAILED, partyName() + " never acknowledged our 200");
            case NOT_REFRESHED ->
                ReleaseCause.of(Outcome.FAILED, "the session with " + partyName() + " was not refreshed");
            case PEER_GONE -> ReleaseCause.of(Outcome.FAILED, partyName() + " no longer responds");
            case BAD_ANSWER -> ReleaseCause.of(Outcome.FAILED, partyName() + " gave an SDP answer that cannot be used");
        };
        reportEnd(bye.flatMap(request -> Bodies.readableInfo(request).get(McpttInfo.Element.RELEASE_REASON))
                .map(cause::withReleaseReason)
                .orElse(cause));
    }

    final void leaving(CompletableFuture<Void> answered) {
        farewell = answered;
    }

    public final String partyName() {
        return party == Party.CALLER ? "the caller" : "the callee";
    }

    /** To be done before the party is told, so that it can call again at once. */
    public void close() {
        events = null;
        slot.ifPresent(CallSlot::free);
    }
}

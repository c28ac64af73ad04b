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
import org.mcptt.server.media.OfferAnswer;
import org.mcptt.server.sip.flow.RemoteParty;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.dialog.Dialog;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.dialog.SessionState;
import org.mcptt.sip.message.SipRequest;

/**
 * The state that every leg has, whether it uses its own SIP dialog or a pre-established session: the party's call slot,
 * the media, and the listener through which the leg reports to its call.
 */
public class LegContext {
    public final Party party;
    private Optional<CallSlot> slot = Optional.empty();
    private Leg.@Nullable Events events;
    private @Nullable CallMedia connectedMedia;
    private @Nullable RemoteParty remote;
    /** Completes once the party's dialog has closed after our BYE. A forced release waits for it. */
    private CompletableFuture<Void> dialogClosed = CompletableFuture.completedFuture(null);

    public LegContext(Party party) {
        this.party = party;
    }

    /** Keeps the party's call slot until {@link #close}. A forced release of the slot ends the call. */
    public final void holdSlot(Optional<CallSlot> reserved) {
        slot = reserved;
        reserved.ifPresent(held -> held.onForcedRelease(cause -> {
            reportEnd(cause);
            return dialogClosed;
        }));
    }

    /** Returns our side of the leg's own dialog. Once the call is connected, the media learn where that party moves to. */
    final LocalParty localParty(RemoteParty other, String contact) {
        remote = other;
        return other.localParty(contact);
    }

    public final void attach(Leg.Events listener) {
        events = listener;
    }

    /** Returns whether the leg is attached to its call and has not been closed. */
    public final boolean isLive() {
        return events != null;
    }

    public final void connected(CallMedia media, String callId) {
        connectedMedia = media;
        if (remote != null) {
            remote.onAddressChanged(media.leg(party)::signalledFrom);
        }
        slot.ifPresent(held -> held.connected(media.idOf(party.other()), callId));
    }

    public final boolean isConnected() {
        return connectedMedia != null;
    }

    public final MediaLeg media() {
        return requireNonNull(connectedMedia).leg(party);
    }

    public final OfferAnswer offerAnswer() {
        return requireNonNull(connectedMedia).offerAnswer();
    }

    public final boolean hasFloorControl() {
        return requireNonNull(connectedMedia).hasFloorControl();
    }

    public final Replication.Handle replica() {
        return events == null ? Replication.Handle.NONE : events.replica();
    }

    /**
     * Returns the leg's state for replication. If {@code session} is null, the leg runs over the pre-established
     * session that has this dialog.
     */
    public final CallState.LegState state(@Nullable SessionState session, Dialog dialog) {
        return new CallState.LegState(
                slot.map(CallSlot::binding).orElse(null),
                session,
                dialog.callId(),
                dialog.localTag(),
                dialog.flow().hop());
    }

    /**
     * Probes the party to learn whether another member has taken the dialog over. If one has sent the party a request,
     * our CSeq is out of order and the party answers 500 (RFC 3261 12.2.2).
     */
    public static CompletableFuture<Recoverable.Ownership> checkOwnership(Session session) {
        return session.ask()
                .thenApply(response -> Session.meansGone(response)
                        ? Recoverable.Ownership.UNKNOWN
                        : response.status() == 500 ? Recoverable.Ownership.TAKEN : Recoverable.Ownership.OURS);
    }

    /**
     * Ends the call when the inactivity timer T4 expires (TS 24.380 6.3.4.3.5). A call on hold is expected to be
     * silent, so it continues.
     */
    final void inactive() {
        if (!requireNonNull(connectedMedia).isOnHold()) {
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

    /** Reports to the call that the party's SIP session has ended, and why. */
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

    final void byeSent(CompletableFuture<Void> closed) {
        dialogClosed = closed;
    }

    public final String partyName() {
        return party == Party.CALLER ? "the caller" : "the callee";
    }

    /**
     * Stops reporting to the call, and frees the call slot. Call it before the party is told of the release, so that
     * the party can call again at once.
     */
    public void close() {
        events = null;
        slot.ifPresent(CallSlot::free);
    }
}

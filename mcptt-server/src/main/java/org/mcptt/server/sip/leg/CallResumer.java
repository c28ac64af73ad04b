package org.mcptt.server.sip.leg;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.ActiveCallIndex;
import org.mcptt.server.call.Call;
import org.mcptt.server.call.CallAttempt;
import org.mcptt.server.call.CallRecord;
import org.mcptt.server.call.CallState;
import org.mcptt.server.call.Calls;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.media.CallMedia;
import org.mcptt.server.media.MediaPath;
import org.mcptt.server.media.MediaPlane;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.sip.flow.RemoteParties;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.dialog.SessionState;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transaction.SipStack;

/**
 * Resumes a call that this member has taken over from another. It opens new media ports, sends a re-INVITE on each leg
 * to move the media to them, and then announces the state of the floor again.
 *
 * @param identity our public service identity
 */
public record CallResumer(
        String identity,
        SipStack stack,
        RemoteParties parties,
        ActiveCallIndex activeCalls,
        MediaPolicy policy,
        MediaPlane plane,
        LegSelector legSelector,
        Calls calls) {

    /**
     * Resumes the call on its own thread, or records it as failed if that is impossible. May be called from any thread.
     */
    public CompletableFuture<?> resume(CallState state) {
        SipEndpoint endpoint = stack.endpointOf(state.attempt().callId());
        return CompletableFuture.runAsync(() -> resume(state, endpoint), endpoint.scheduler());
    }

    private void resume(CallState state, SipEndpoint endpoint) {
        CallAttempt attempt = state.attempt().restore();
        LegContext caller = new LegContext(Party.CALLER);
        LegContext callee = new LegContext(Party.CALLEE);
        List<ResumedLeg> legs = Stream.of(caller, callee)
                .flatMap(context -> legOf(context, state, attempt, endpoint).stream())
                .toList();
        Optional<MediaPath> path = legs.size() < 2
                ? Optional.empty()
                : plane.open(
                        endpoint.scheduler(),
                        party -> state.media().leg(party).address(),
                        attempt.priority().isEmergency(),
                        callee::inactive);
        if (path.isEmpty()) {
            ReleaseCause cause = ReleaseCause.of(
                    Outcome.FAILED,
                    "it could not be taken over: "
                            + (legs.size() < 2 ? "a pre-established session was lost" : "no media ports are free"));
            legs.forEach(leg -> leg.release(cause));
            calls.record(new CallRecord(
                    attempt,
                    state.invitee(),
                    cause,
                    endpoint.scheduler().now(),
                    Optional.of(new CallRecord.Conversation(
                            state.answered(),
                            state.media().floorControl(),
                            state.media().statistics()))));
            return;
        }
        CallMedia media = new CallMedia(path.get(), policy, state.media());
        for (LegContext context : List.of(caller, callee)) {
            CallState.LegState leg = state.leg(context.party);
            context.holdSlot(Optional.ofNullable(leg.binding())
                    .flatMap(binding ->
                            activeCalls.reserve(binding, attempt, endpoint.scheduler(), ActiveCallIndex.Limit.NONE)));
            context.connected(media, leg.callId());
            context.media().trace(leg.callId());
            if (leg.session() != null) {
                context.media().keepLayoutOf(leg.session().local());
            }
        }
        calls.resume(
                endpoint.scheduler(),
                endpoint.agent(),
                attempt,
                legs.get(0),
                new Call.Answered(legs.get(1), state.invitee(), media, state.answered()));
        AtomicInteger pendingLegs = new AtomicInteger(legs.size());
        legs.forEach(leg -> leg.redirectMedia(() -> {
            if (pendingLegs.decrementAndGet() == 0) {
                media.start();
            }
        }));
    }

    private Optional<ResumedLeg> legOf(LegContext context, CallState state, CallAttempt attempt, SipEndpoint endpoint) {
        CallState.LegState leg = state.leg(context.party);
        SessionState session = leg.session();
        if (session == null) {
            return legSelector.resume(leg, context, attempt, endpoint);
        }
        String userId = state.media().leg(context.party).talker().mcpttId();
        LocalParty local = context.localParty(
                        parties.resumed(session.dialog(), userId, leg.binding(), endpoint.scheduler()),
                        SessionIdentity.contact(SessionIdentity.of(endpoint.localFor(leg.hop()), attempt)))
                .asserting(identity);
        return Optional.of(new ResumedSipLeg(context, endpoint, session, local));
    }
}

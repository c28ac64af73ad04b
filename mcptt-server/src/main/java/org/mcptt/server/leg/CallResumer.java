package org.mcptt.server.leg;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.mcptt.floor.server.Party;
import org.mcptt.server.call.Attempt;
import org.mcptt.server.call.Call;
import org.mcptt.server.call.CallRecord;
import org.mcptt.server.call.CallState;
import org.mcptt.server.call.Calls;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Occupancy;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.media.CallMedia;
import org.mcptt.server.media.MediaPath;
import org.mcptt.server.media.MediaPlane;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.trust.Trust;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.dialog.SessionState;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transaction.SipStack;

/** Goes on with a call that another member had: new ports, a re-INVITE on each leg, and the floor announced afresh. */
public record CallResumer(
        SipStack stack,
        Trust trust,
        Occupancy occupancy,
        MediaPolicy policy,
        MediaPlane plane,
        Bearer bearer,
        Calls calls) {

    /** From any thread. */
    public CompletableFuture<?> resume(CallState state) {
        SipEndpoint endpoint = stack.endpointOf(state.attempt().callId());
        return CompletableFuture.runAsync(() -> resume(state, endpoint), endpoint.scheduler());
    }

    private void resume(CallState state, SipEndpoint endpoint) {
        Attempt attempt = state.attempt().restore();
        Line caller = new Line(Party.CALLER);
        Line callee = new Line(Party.CALLEE);
        List<ResumedLeg> legs = Stream.of(caller, callee)
                .flatMap(line -> legOf(line, state, attempt, endpoint).stream())
                .toList();
        Optional<MediaPath> path = legs.size() < 2
                ? Optional.empty()
                : plane.open(
                        endpoint.scheduler(),
                        party -> state.media().leg(party).address(),
                        calls.isUrgent(attempt),
                        callee::inactive);
        if (path.isEmpty()) {
            Ending ending = Ending.of(
                    Outcome.FAILED,
                    "it could not be taken over: "
                            + (legs.size() < 2 ? "a pre-established session was lost" : "no media ports are free"));
            legs.forEach(leg -> leg.release(ending));
            calls.record(new CallRecord(
                    attempt,
                    state.invitee(),
                    ending,
                    endpoint.scheduler().now(),
                    Optional.of(new CallRecord.Conversation(
                            state.answered(),
                            state.media().floorControl(),
                            state.media().statistics()))));
            return;
        }
        CallMedia media = new CallMedia(path.get(), policy, state.media());
        for (Line line : List.of(caller, callee)) {
            CallState.LegState leg = state.leg(line.party);
            line.hold(Optional.ofNullable(leg.binding())
                    .flatMap(binding -> occupancy.take(binding, attempt, endpoint.scheduler(), Occupancy.Limit.NONE)));
            line.connected(media, leg.callId());
            line.media().trace(leg.callId());
            if (leg.session() != null) {
                line.media().keepLayoutOf(leg.session().local());
            }
        }
        calls.resume(
                endpoint.scheduler(),
                endpoint.agent(),
                attempt,
                legs.get(0),
                new Call.Answered(legs.get(1), state.invitee(), media, state.answered()));
        AtomicInteger waiting = new AtomicInteger(legs.size());
        legs.forEach(leg -> leg.announce(() -> {
            if (waiting.decrementAndGet() == 0) {
                media.start();
            }
        }));
    }

    private Optional<ResumedLeg> legOf(Line line, CallState state, Attempt attempt, SipEndpoint endpoint) {
        CallState.LegState leg = state.leg(line.party);
        SessionState session = leg.session();
        if (session == null) {
            return bearer.resume(leg, line, attempt, endpoint);
        }
        LocalParty local = new LocalParty(
                SessionIdentity.contact(SessionIdentity.of(endpoint.localFor(leg.hop()), attempt)),
                trust.inDialogWith(state.media().leg(line.party).talker().mcpttId(), leg.hop()));
        return Optional.of(new ResumedSipLeg(line, endpoint, session, local));
    }
}

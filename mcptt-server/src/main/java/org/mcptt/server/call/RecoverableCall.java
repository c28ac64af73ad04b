package org.mcptt.server.call;

import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.mcptt.floor.server.Party;
import org.mcptt.server.cluster.Recoverable;
import org.mcptt.server.support.Futures;

/**
 * Adapts an established call to {@link Recoverable}, so that the cluster can replicate it and move it to another
 * member.
 */
record RecoverableCall(Call call) implements Recoverable {

    @Override
    public TakeoverPriority takeoverPriority() {
        return call.priority().isEmergency() ? TakeoverPriority.EMERGENCY : TakeoverPriority.CALL;
    }

    @Override
    public Snapshot snapshot() {
        Call.Answered answered = call.answered();
        CallState state = new CallState(
                CallAttemptState.of(call.attempt()),
                answered.calledParty(),
                answered.at(),
                call.leg(Party.CALLER).state(),
                answered.callee().state(),
                answered.media().state());
        return new Snapshot(
                Stream.of(state.caller(), state.callee())
                        .filter(leg -> leg.session() == null)
                        .map(CallState.LegState::localTag)
                        .toList(),
                state.caller().hop(),
                state);
    }

    @Override
    public boolean isSettled() {
        return call.modifier().isSettled() && legs().allMatch(Leg::isSettled);
    }

    @Override
    public Runnable relinquish() {
        return call.relinquish();
    }

    /**
     * Probes both parties. The call is ours if either one still accepts our requests, because a 500 on the other leg
     * may come from a proxy and does not prove a takeover.
     */
    @Override
    public CompletableFuture<Ownership> checkOwnership() {
        CompletableFuture<Ownership> ownership = new CompletableFuture<>();
        var unused = Futures.allOf(legs().map(leg -> leg.checkOwnership().whenComplete((result, failure) -> {
                            if (result == Ownership.OURS) {
                                ownership.complete(result);
                            }
                        }))
                        .toList())
                .thenAccept(
                        all -> ownership.complete(all.contains(Ownership.TAKEN) ? Ownership.TAKEN : Ownership.UNKNOWN));
        return ownership;
    }

    private Stream<Leg> legs() {
        return Stream.of(Party.values()).map(call::leg);
    }
}

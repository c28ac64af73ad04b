package org.mcptt.server.call;

import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.mcptt.floor.server.Party;
import org.mcptt.server.member.Charge;
import org.mcptt.server.member.Waiting;

/** An established call, as custody sees it. */
record CallCharge(Call call, Calls calls) implements Charge {

    @Override
    public Rank rank() {
        return calls.isUrgent(call.attempt()) ? Rank.EMERGENCY : Rank.CALL;
    }

    @Override
    public Description describe() {
        Call.Answered answered = call.answered();
        CallState state = new CallState(
                AttemptState.of(call.attempt()),
                answered.invitee(),
                answered.at(),
                call.leg(Party.CALLER).state(),
                answered.callee().state(),
                answered.media().state());
        return new Description(
                Stream.of(state.caller(), state.callee())
                        .filter(leg -> leg.session() == null)
                        .map(CallState.LegState::localTag)
                        .toList(),
                state.caller().hop(),
                state);
    }

    @Override
    public boolean isSettled() {
        return legs().allMatch(Leg::isSettled);
    }

    @Override
    public Runnable letGo() {
        return call.letGo();
    }

    /** One party who still has us is enough, since a proxy too may answer 500. */
    @Override
    public CompletableFuture<Verdict> askPeers() {
        CompletableFuture<Verdict> verdict = new CompletableFuture<>();
        var unused = Waiting.forAll(legs().map(leg -> leg.ask().whenComplete((own, failure) -> {
                            if (own == Verdict.OURS) {
                                verdict.complete(own);
                            }
                        }))
                        .toList())
                .thenAccept(all -> verdict.complete(all.contains(Verdict.TAKEN) ? Verdict.TAKEN : Verdict.UNKNOWN));
        return verdict;
    }

    private Stream<Leg> legs() {
        return Stream.of(Party.values()).map(call::leg);
    }
}

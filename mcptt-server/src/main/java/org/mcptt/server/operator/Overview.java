package org.mcptt.server.operator;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.mcptt.server.call.Call;
import org.mcptt.server.call.Calls;
import org.mcptt.server.call.Ending;
import org.mcptt.server.emergency.Emergency;
import org.mcptt.server.member.Member;
import org.mcptt.server.member.Members;
import org.mcptt.server.member.Question;
import org.mcptt.server.member.Roster;
import org.mcptt.server.member.Waiting;
import org.mcptt.server.records.CallSummary;
import org.mcptt.server.state.WireName;

/** The calls in progress on all members. The methods block. */
public final class Overview {

    private static final Duration PATIENCE = Duration.ofSeconds(2);

    /** A call, and the {@code cluster.listen} of the member that has it, which is empty without a cluster. */
    @WireName("OverviewLive")
    public record Live(CallSummary call, String member) {}

    /** With an empty {@code id}, all calls. */
    @WireName("OverviewCallsQuestion")
    record CallsQuestion(String id, int limit) implements Question<Listing> {

        @Override
        public Class<Listing> answeredBy() {
            return Listing.class;
        }
    }

    @WireName("OverviewListing")
    record Listing(List<Live> calls) {}

    @WireName("OverviewEndOrder")
    record EndOrder(String id) implements Question.Closed {}

    private final Calls calls;
    private final Members members;
    private final Roster roster;

    public Overview(Calls calls, Members members, Roster roster) {
        this.calls = calls;
        this.members = members;
        this.roster = roster;
        members.answer(CallsQuestion.class, this::listHere);
        members.answer(EndOrder.class, this::endHere);
    }

    /** Emergencies first, and then the newest. */
    public List<Live> list(int limit) {
        return gather(new CallsQuestion("", limit));
    }

    public Optional<Live> find(String id) {
        return gather(new CallsQuestion(id, 1)).stream().findFirst();
    }

    /** False if no member has such a call. */
    public boolean end(String id) {
        EndOrder order = new EndOrder(id);
        return endHere(order).join().yes()
                || members.askAll(order, PATIENCE).join().stream().anyMatch(Question.Reply::yes);
    }

    private List<Live> gather(CallsQuestion question) {
        return Stream.concat(Stream.of(listHere(question).join()), members.askAll(question, PATIENCE).join().stream())
                .flatMap(listing -> listing.calls().stream())
                .sorted(Comparator.comparing((Live live) -> live.call().emergency())
                        .thenComparing(live -> live.call().started())
                        .reversed())
                .limit(question.limit())
                .toList();
    }

    private CompletableFuture<Listing> listHere(CallsQuestion question) {
        String name = roster.members().stream().findFirst().map(Member::name).orElse("");
        List<CompletableFuture<Call.Snapshot>> asked = (question.id().isEmpty()
                        ? calls.all().stream()
                        : calls.find(question.id()).stream())
                .map(call -> Map.entry(Emergency.isOn(call.attempt()), call))
                .sorted(Map.Entry.<Boolean, Call>comparingByKey()
                        .thenComparing(entry -> entry.getValue().attempt().started())
                        .reversed())
                .limit(question.limit())
                .map(entry -> entry.getValue().snapshot())
                .toList();
        // Not on a call's thread: there may be thousands.
        return Waiting.forAll(asked)
                .thenApplyAsync(all -> new Listing(all.stream()
                        .map(snapshot -> new Live(CallSummary.of(snapshot), name))
                        .toList()));
    }

    private CompletableFuture<Question.Reply> endHere(EndOrder order) {
        return calls.find(order.id())
                .map(call -> call.end(Ending.byOperator("the operator ended it"))
                        .thenApply(ended -> new Question.Reply(true)))
                .orElseGet(() -> CompletableFuture.completedFuture(new Question.Reply(false)));
    }
}

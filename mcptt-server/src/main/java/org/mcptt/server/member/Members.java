package org.mcptt.server.member;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.mcptt.server.state.Table;

/** Questions to the other members, and what all of them know. For all threads; an answer may come on any. */
public interface Members {

    /** Of this process. */
    String self();

    /** The IDs of those that are present. */
    List<String> others();

    /** Empty if no answer comes in time. */
    <A> CompletableFuture<Optional<A>> ask(String member, Question<A> question, Duration patience);

    /** The answerer must not block. */
    <A, Q extends Question<A>> void answer(Class<Q> kind, Function<Q, CompletableFuture<A>> answerer);

    /** A table that every member has, and none keeps on disk. */
    <V> Table<V> table(String name, Class<V> type);

    /** Whether dialogs may be on their way from one member to another. */
    boolean isUnsettled();

    /** Whether this member has just been paused, so that the requests which it reads may long since have gone to another. */
    boolean isWaking();

    /** The answers that come in time. With no other member it is complete at once. */
    default <A> CompletableFuture<List<A>> askAll(Question<A> question, Duration patience) {
        return Waiting.forAll(others().stream()
                        .map(member -> ask(member, question, patience))
                        .toList())
                .thenApply(answers -> answers.stream().flatMap(Optional::stream).toList());
    }
}

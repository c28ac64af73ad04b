package org.mcptt.server.cluster;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.mcptt.server.support.Futures;
import org.mcptt.server.support.Table;

/** Questions to the other members, and what all of them know. For all threads; an answer may come on any. */
public interface ClusterPeers {

    /** Of this process. */
    String self();

    /** The IDs of those that are present. */
    List<String> others();

    /** Empty if no answer comes in time. */
    <A> CompletableFuture<Optional<A>> request(String member, ClusterRequest<A> request, Duration timeout);

    /** The answerer must not block. */
    <A, Q extends ClusterRequest<A>> void handle(Class<Q> kind, Function<Q, CompletableFuture<A>> answerer);

    /** A table that every member has, and none keeps on disk. */
    <V> Table<V> table(String name, Class<V> type);

    /** Whether dialogs may be on their way from one member to another. */
    boolean isFailoverInProgress();

    /** Whether this member has just been paused, so that the requests which it reads may long since have gone to another. */
    boolean isResumingFromPause();

    /** The answers that come in time. With no other member it is complete at once. */
    default <A> CompletableFuture<List<A>> requestAll(ClusterRequest<A> request, Duration timeout) {
        return Futures.allOf(others().stream()
                        .map(member -> request(member, request, timeout))
                        .toList())
                .thenApply(answers -> answers.stream().flatMap(Optional::stream).toList());
    }
}

package org.mcptt.server.cluster;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.mcptt.server.support.Futures;
import org.mcptt.server.support.Table;

/**
 * Gives access to the other members: remote procedure calls (RPC) and replicated tables. Thread-safe; a response may
 * arrive on any thread.
 */
public interface ClusterPeers {

    /** Returns this member's ID, which is unique to this process. */
    String self();

    /** Returns the IDs of the other members in the current view. */
    List<String> others();

    /** Sends a request to one member. The result is empty if the request fails or times out. */
    <A> CompletableFuture<Optional<A>> request(String member, ClusterRequest<A> request, Duration timeout);

    /** Registers the handler for one type of request. The handler must not block. */
    <A, Q extends ClusterRequest<A>> void handle(Class<Q> kind, Function<Q, CompletableFuture<A>> handler);

    /** Returns a table that is replicated to every member and kept only in memory. */
    <V> Table<V> table(String name, Class<V> type);

    /** Returns whether dialogs may be moving between members, because of a failover or a drain. */
    boolean isFailoverInProgress();

    /**
     * Returns whether this process has just resumed from a pause. The SIP requests that it reads now may be stale,
     * because the core may already have sent them to another member.
     */
    boolean isResumingFromPause();

    /**
     * Sends a request to all other members, and collects the responses that arrive in time. If there is no other
     * member, the future is already complete.
     */
    default <A> CompletableFuture<List<A>> requestAll(ClusterRequest<A> request, Duration timeout) {
        return Futures.allOf(others().stream()
                        .map(member -> request(member, request, timeout))
                        .toList())
                .thenApply(responses ->
                        responses.stream().flatMap(Optional::stream).toList());
    }
}

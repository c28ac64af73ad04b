package org.mcptt.server.cluster.failover;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.mcptt.server.cluster.ClusterRequest;
import org.mcptt.server.cluster.wire.WireCodec;
import org.mcptt.server.support.Futures;
import org.mcptt.server.support.WireName;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes and serves remote procedure calls between members, with records as requests and responses. Thread-safe. */
final class ClusterRpc {

    private static final Logger LOG = LoggerFactory.getLogger(ClusterRpc.class);

    /** Wraps an encoded request, {@code question}, with the name of its message type, {@code kind}. */
    @SuppressWarnings("ArrayRecordComponent")
    @WireName("QuestionsEnvelope")
    record Envelope(String kind, byte[] question) {}

    private final WireCodec<Envelope> envelopes = WireCodec.of(Envelope.class);
    private final Map<String, Function<byte[], CompletableFuture<byte[]>>> handlers = new ConcurrentHashMap<>();
    private final Grid grid;

    ClusterRpc(Grid grid) {
        this.grid = grid;
        grid.handle(this::serve);
    }

    <A> CompletableFuture<Optional<A>> request(String member, ClusterRequest<A> request, Duration timeout) {
        byte[] octets =
                envelopes.encode(new Envelope(WireCodec.nameOf(request.getClass()), WireCodec.encodeAny(request)));
        return (member.equals(grid.self()) ? serve(octets) : grid.request(member, octets, timeout))
                .thenApply(response ->
                        Optional.of(WireCodec.of(request.responseType()).decode(response)))
                .exceptionally(failure -> {
                    LOG.debug("{} did not answer {}", member, request.getClass().getSimpleName(), failure);
                    return Optional.empty();
                });
    }

    /** Sends the request to each member, which may include this one. Returns the responses that arrive, by member. */
    <A> CompletableFuture<Map<String, A>> requestEach(
            List<String> members, ClusterRequest<A> request, Duration timeout) {
        return Futures.allOf(members.stream()
                        .map(member -> request(member, request, timeout))
                        .toList())
                .thenApply(responses -> {
                    Map<String, A> byMember = new LinkedHashMap<>();
                    for (int i = 0; i < members.size(); i++) {
                        String member = members.get(i);
                        responses.get(i).ifPresent(response -> byMember.put(member, response));
                    }
                    return byMember;
                });
    }

    <A, Q extends ClusterRequest<A>> void handle(Class<Q> kind, Function<Q, CompletableFuture<A>> handler) {
        WireCodec<Q> codec = WireCodec.of(kind);
        handlers.put(
                WireCodec.nameOf(kind),
                octets -> handler.apply(codec.decode(octets)).thenApply(WireCodec::encodeAny));
    }

    private CompletableFuture<byte[]> serve(byte[] octets) {
        Envelope envelope = envelopes.decode(octets);
        Function<byte[], CompletableFuture<byte[]>> handler = handlers.get(envelope.kind());
        if (handler == null) {
            return CompletableFuture.failedFuture(
                    new IllegalStateException("nothing answers " + envelope.kind() + " yet"));
        }
        return CompletableFuture.completedFuture(envelope.question())
                .thenCompose(handler)
                .whenComplete((response, bug) -> {
                    if (bug != null) {
                        LOG.error("internal error while answering {}", envelope.kind(), bug);
                    }
                });
    }
}

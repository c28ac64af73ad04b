package org.mcptt.server.admin;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.mcptt.server.call.Call;
import org.mcptt.server.call.Calls;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.cdr.CallSummary;
import org.mcptt.server.cluster.ClusterPeers;
import org.mcptt.server.cluster.ClusterRequest;
import org.mcptt.server.cluster.ClusterStatus;
import org.mcptt.server.cluster.Member;
import org.mcptt.server.support.Futures;
import org.mcptt.server.support.WireName;

/** Lists, finds and ends the calls in progress on all members of the cluster. The public methods block. */
public final class ClusterCalls {

    private static final Duration RPC_TIMEOUT = Duration.ofSeconds(2);

    /**
     * A call in progress, and the member that owns it. The member is its {@code cluster.listen} address, or empty
     * without a cluster.
     */
    @WireName("OverviewLive")
    public record ActiveCall(CallSummary call, String member) {}

    /** Asks a member for the call with this ID, or for all its calls if the ID is empty. */
    @WireName("OverviewCallsQuestion")
    record ListRequest(String id, int limit) implements ClusterRequest<Listing> {

        @Override
        public Class<Listing> responseType() {
            return Listing.class;
        }
    }

    @WireName("OverviewListing")
    record Listing(List<ActiveCall> calls) {}

    @WireName("OverviewEndOrder")
    record ReleaseRequest(String id) implements ClusterRequest.YesNo {}

    private final Calls calls;
    private final ClusterPeers peers;
    private final ClusterStatus clusterStatus;

    public ClusterCalls(Calls calls, ClusterPeers peers, ClusterStatus clusterStatus) {
        this.calls = calls;
        this.peers = peers;
        this.clusterStatus = clusterStatus;
        peers.handle(ListRequest.class, this::listLocally);
        peers.handle(ReleaseRequest.class, this::endLocally);
    }

    /** Lists emergency calls first, and within each group the newest first. */
    public List<ActiveCall> list(int limit) {
        return gather(new ListRequest("", limit));
    }

    public Optional<ActiveCall> find(String id) {
        return gather(new ListRequest(id, 1)).stream().findFirst();
    }

    /** Ends a call on whichever member owns it. Returns false if no member has such a call. */
    public boolean end(String id) {
        ReleaseRequest request = new ReleaseRequest(id);
        return endLocally(request).join().yes()
                || peers.requestAll(request, RPC_TIMEOUT).join().stream().anyMatch(ClusterRequest.Reply::yes);
    }

    private List<ActiveCall> gather(ListRequest request) {
        return Stream.concat(
                        Stream.of(listLocally(request).join()), peers.requestAll(request, RPC_TIMEOUT).join().stream())
                .flatMap(listing -> listing.calls().stream())
                .sorted(Comparator.comparing((ActiveCall live) -> live.call().emergency())
                        .thenComparing(live -> live.call().started())
                        .reversed())
                .limit(request.limit())
                .toList();
    }

    private CompletableFuture<Listing> listLocally(ListRequest request) {
        String name =
                clusterStatus.members().stream().findFirst().map(Member::name).orElse("");
        List<CompletableFuture<Call.Snapshot>> snapshots = (request.id().isEmpty()
                        ? calls.all().stream()
                        : calls.find(request.id()).stream())
                .map(call -> Map.entry(call.priority().isEmergency(), call))
                .sorted(Map.Entry.<Boolean, Call>comparingByKey()
                        .thenComparing(entry -> entry.getValue().attempt().started())
                        .reversed())
                .limit(request.limit())
                .map(entry -> entry.getValue().snapshot())
                .toList();
        // There may be thousands of calls, so the summaries are not built on a call's thread.
        return Futures.allOf(snapshots)
                .thenApplyAsync(all -> new Listing(all.stream()
                        .map(snapshot -> new ActiveCall(CallSummary.of(snapshot), name))
                        .toList()));
    }

    private CompletableFuture<ClusterRequest.Reply> endLocally(ReleaseRequest request) {
        return calls.find(request.id())
                .map(call -> call.end(ReleaseCause.byOperator("the operator ended it"))
                        .thenApply(ended -> new ClusterRequest.Reply(true)))
                .orElseGet(() -> CompletableFuture.completedFuture(new ClusterRequest.Reply(false)));
    }
}

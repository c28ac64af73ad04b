package org.mcptt.server.cluster.failover;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.mcptt.server.cluster.ClusterRequest;
import org.mcptt.server.cluster.Recoverable;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.transport.Hop;

/**
 * Scans the replicas that are stored on this member for orphans, which are sessions whose owner is not in the view. It
 * answers the searches of every member's {@link Takeover}. Thread-safe.
 */
final class OrphanScanner {

    /**
     * Limits the subscriptions in one response. Calls and pre-established sessions are all listed, because the media
     * ports bound their number and a call may depend on any of those sessions.
     */
    private static final int MAX_SUBSCRIPTIONS = 20_000;

    /** Requests the orphans that {@code asker} should take over. {@code present} is the asker's view. */
    @WireName("OrphanageSearch")
    record Search(String asker, List<String> present) implements ClusterRequest<Found> {

        @Override
        public Class<Found> responseType() {
            return Found.class;
        }
    }

    /** The response to a search. {@code all} also counts the orphans that other members should take over. */
    @WireName("OrphanageFound")
    record Found(boolean inMinority, int all, List<Orphan> orphans) {}

    /** A session without an owner. {@code holder} is its last owner, or empty if a drain has released it. */
    @WireName("OrphanageOrphan")
    record Orphan(
            String key, String holder, long epoch, Recoverable.TakeoverPriority rank, List<String> needs, Hop hop) {}

    /** Requests the replicas that name {@code holder} as their owner, so that it can remove the stale ones. */
    @WireName("OrphanageAudit")
    record Audit(String holder) implements ClusterRequest<Claims> {

        @Override
        public Class<Claims> responseType() {
            return Claims.class;
        }
    }

    /** The response to an audit. */
    @WireName("OrphanageClaims")
    record Claims(List<OwnershipClaim> claims) {}

    private final Grid grid;
    private final Executor background;
    private final MembershipView membership;

    /** Creates a scanner whose scans run on {@code background}, because they visit every entry. */
    OrphanScanner(Grid grid, MembershipView membership, Executor background) {
        this.background = background;
        this.grid = grid;
        this.membership = membership;
    }

    void serve(ClusterRpc rpc) {
        rpc.handle(Search.class, search -> CompletableFuture.supplyAsync(() -> find(search), background));
        rpc.handle(Audit.class, audit -> CompletableFuture.supplyAsync(() -> list(audit), background));
    }

    private Found find(Search search) {
        Set<String> present = new HashSet<>(search.present());
        present.addAll(grid.members());
        List<String> successors = membership.successors();
        List<Orphan> found = new ArrayList<>();
        AtomicInteger all = new AtomicInteger();
        grid.map(Grid.Kind.REPLICAS).forEach((key, entry) -> {
            if (!present.contains(entry.holder())) {
                all.incrementAndGet();
                ReplicaRecord replica = ReplicaRecord.CODEC.decode(entry.value());
                if (replica.successorAmong(successors)
                        .filter(search.asker()::equals)
                        .isPresent()) {
                    found.add(new Orphan(
                            key, entry.holder(), entry.stamp(), replica.rank(), replica.needs(), replica.hop()));
                }
            }
        });
        return new Found(
                membership.quorum() == MembershipView.Quorum.MINORITY,
                all.get(),
                found.stream()
                        .sorted(Comparator.comparing(Orphan::rank))
                        .limit(MAX_SUBSCRIPTIONS
                                + found.stream()
                                        .filter(orphan -> orphan.rank() != Recoverable.TakeoverPriority.SUBSCRIPTION)
                                        .count())
                        .toList());
    }

    private Claims list(Audit audit) {
        List<OwnershipClaim> named = new ArrayList<>();
        grid.map(Grid.Kind.REPLICAS).forEach((key, entry) -> {
            if (entry.holder().equals(audit.holder())) {
                named.add(new OwnershipClaim(key, entry.stamp()));
            }
        });
        return new Claims(named);
    }
}

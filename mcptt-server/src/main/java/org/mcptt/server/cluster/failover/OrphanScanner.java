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

/** Finds, among the entries that lie on this member, the charges that nobody has. For all threads. */
final class OrphanScanner {

    /** Calls and sessions are bounded by the ports, and all are listed, since a call may need any session. */
    private static final int MAX_SUBSCRIPTIONS = 20_000;

    /** Which charges fall to the asker, who sees these members? */
    @WireName("OrphanageSearch")
    record Search(String asker, List<String> present) implements ClusterRequest<Found> {

        @Override
        public Class<Found> responseType() {
            return Found.class;
        }
    }

    /** With {@code all} counting those that fall to others too. */
    @WireName("OrphanageFound")
    record Found(boolean inMinority, int all, List<Orphan> orphans) {}

    /** With an empty {@code holder} if it was handed over. */
    @WireName("OrphanageOrphan")
    record Orphan(
            String key, String holder, long epoch, Recoverable.TakeoverPriority rank, List<String> needs, Hop hop) {}

    /** Which entries have the asker's name on them? */
    @WireName("OrphanageAudit")
    record Audit(String holder) implements ClusterRequest<Claims> {

        @Override
        public Class<Claims> responseType() {
            return Claims.class;
        }
    }

    @WireName("OrphanageClaims")
    record Claims(List<OwnershipClaim> claims) {}

    private final Grid grid;
    private final Executor background;
    private final MembershipView membership;

    /** The searches go through all entries, and so run on {@code chores}. */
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
        List<String> heirs = membership.heirs();
        List<Orphan> found = new ArrayList<>();
        AtomicInteger all = new AtomicInteger();
        grid.map(Grid.Kind.CHARGES).forEach((key, entry) -> {
            if (!present.contains(entry.holder())) {
                all.incrementAndGet();
                ReplicaRecord replica = ReplicaRecord.CODEC.decode(entry.value());
                if (replica.heirAmong(heirs).filter(search.asker()::equals).isPresent()) {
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
        grid.map(Grid.Kind.CHARGES).forEach((key, entry) -> {
            if (entry.holder().equals(audit.holder())) {
                named.add(new OwnershipClaim(key, entry.stamp()));
            }
        });
        return new Claims(named);
    }
}

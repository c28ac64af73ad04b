package org.mcptt.server.cluster.failover;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mcptt.server.cluster.ClusterRequest;
import org.mcptt.server.cluster.Recoverable;
import org.mcptt.server.support.Futures;
import org.mcptt.server.support.LogLine;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Hop;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes over calls, pre-established sessions and subscriptions whose owner has failed or is draining. These are called
 * orphans. Each surviving member takes a part of them, with emergency calls first.
 *
 * <p>It collects the orphans from every member's {@link OrphanScanner}, checks the quorum, claims each orphan in the grid,
 * and has {@link SessionReplicator} resume it. It runs on the cluster thread.
 */
final class Takeover {

    private static final Logger LOG = LoggerFactory.getLogger(Takeover.class);
    private static final Duration RPC_TIMEOUT = Duration.ofSeconds(2);
    private static final Duration MIN_BACKOFF = Duration.ofMillis(50);
    private static final Duration MAX_BACKOFF = Duration.ofSeconds(4);

    /** Limits the sessions resumed at once. Each call sends two re-INVITEs, which must not overload the IMS core. */
    private static final int BATCH = 50;

    private static final int MAX_TRIES = 3;
    private static final int MAX_HOPS_TRIED = 8;
    private static final int MAX_REMEMBERED_MEMBERS = 8;

    /** Tells a member that a draining member has released sessions for it to take over. */
    @WireName("TakeoverInvitation")
    record MigrationNotice() implements ClusterRequest.YesNo {}

    final LongAdder taken = new LongAdder();
    private final Grid grid;
    private final ClusterRpc rpc;
    private final MembershipView membership;
    private final SessionReplicator replicator;
    private final SplitBrainResolver splitBrain;
    private final Scheduler thread;
    private final Alarm retry;

    /** The sessions taken over from each of the last few lost members, which may return and ask for the list. */
    private final Map<String, List<OwnershipClaim>> takenFrom = new LinkedHashMap<>();

    private Function<Hop, CompletableFuture<Boolean>> reaches = hop -> CompletableFuture.completedFuture(false);
    private Duration backoff = MIN_BACKOFF;
    private boolean searching;
    private boolean searchRequested;
    private volatile Instant underWayUntil = Instant.MIN;

    Takeover(
            Grid grid,
            ClusterRpc rpc,
            MembershipView membership,
            SessionReplicator replicator,
            SplitBrainResolver splitBrain,
            Scheduler thread) {
        this.grid = grid;
        this.rpc = rpc;
        this.membership = membership;
        this.replicator = replicator;
        this.splitBrain = splitBrain;
        this.thread = thread;
        this.retry = new Alarm(thread);
        rpc.handle(
                MigrationNotice.class,
                notice -> CompletableFuture.supplyAsync(
                        () -> {
                            searchNow();
                            return new ClusterRequest.Reply(true);
                        },
                        thread));
        rpc.handle(
                SplitBrainResolver.TakeoverQuery.class,
                query -> CompletableFuture.supplyAsync(
                        () -> new SplitBrainResolver.TakeoverReport(
                                grid.members().contains(query.id()),
                                List.copyOf(takenFrom.getOrDefault(query.id(), List.of()))),
                        thread));
    }

    /** Starts taking over. {@code reachability} probes whether a SIP hop answers. */
    void start(Function<Hop, CompletableFuture<Boolean>> reachability) {
        reaches = reachability;
        searchNow();
    }

    /** Searches for orphans now, and then again with exponential back-off until none is left. */
    void searchNow() {
        noteActivity();
        backoff = MIN_BACKOFF;
        searchRequested = true;
        search();
    }

    /** Notes that sessions are moving between members, so that {@link #isUnderWay} is true for a while. */
    void noteActivity() {
        underWayUntil = thread.now().plus(RPC_TIMEOUT);
    }

    /** Returns whether sessions may be moving between members. Any thread may call it. */
    boolean isUnderWay() {
        return thread.now().isBefore(underWayUntil);
    }

    void stop() {
        retry.cancel();
    }

    private void search() {
        if (searching || !membership.successors().contains(grid.self())) {
            return;
        }
        searching = true;
        searchRequested = false;
        List<String> present = grid.members();
        var unused = rpc.requestEach(present, new OrphanScanner.Search(grid.self(), present), RPC_TIMEOUT)
                .thenComposeAsync(
                        responses -> takeOverOrphans(responses.values(), responses.size() == present.size()), thread)
                .whenCompleteAsync(
                        (more, failure) -> {
                            searching = false;
                            if (failure != null) {
                                LOG.error("internal error in a takeover", failure);
                            }
                            // A search can miss entries during a rebalance, so it is repeated for a while even if it
                            // finds nothing.
                            if (searchRequested || failure != null || more || backoff.compareTo(MAX_BACKOFF) < 0) {
                                retry.set(searchRequested ? Duration.ZERO : backoff, this::search);
                                backoff = Collections.min(List.of(backoff.multipliedBy(2), MAX_BACKOFF));
                            }
                        },
                        thread);
    }

    /**
     * Takes over the orphans that a search has found, and completes with whether any may be left. A failed member's
     * sessions are taken only if every member answered, none is in a minority, and this one was not just paused.
     */
    private CompletableFuture<Boolean> takeOverOrphans(Collection<OrphanScanner.Found> responses, boolean complete) {
        Map<String, OrphanScanner.Orphan> orphans = new LinkedHashMap<>();
        responses.forEach(found -> found.orphans()
                .forEach(orphan -> orphans.merge(
                        orphan.key(), orphan, (one, other) -> one.epoch() >= other.epoch() ? one : other)));
        boolean eligible = complete
                && !splitBrain.wasPausedRecently()
                && responses.stream().noneMatch(OrphanScanner.Found::inMinority);
        return (eligible ? hasMajorityOrReachesParties(orphans.values()) : CompletableFuture.completedFuture(false))
                .thenComposeAsync(
                        mayTakeOver -> {
                            List<String> present = grid.members();
                            // A member that has just ceased to store a replica may still report a stale version of it.
                            orphans.values()
                                    .removeIf(orphan -> replicator
                                            .find(orphan.key())
                                            .filter(owned -> owned.epoch > orphan.epoch())
                                            .isPresent());
                            orphans.values()
                                    .removeIf(orphan -> !orphan.holder().isEmpty()
                                            && (!mayTakeOver || present.contains(orphan.holder())));
                            return takeAll(inOrder(orphans), orphans.keySet());
                        },
                        thread)
                .thenApply(done -> !complete || responses.stream().anyMatch(found -> found.all() > 0));
    }

    /**
     * Breaks the tie when this side has no majority, by probing the orphans' next hops. A side that is cut off from the
     * handsets too would take calls over only to lose them.
     */
    private CompletableFuture<Boolean> hasMajorityOrReachesParties(Collection<OrphanScanner.Orphan> orphans) {
        if (membership.quorum() == MembershipView.Quorum.MAJORITY) {
            return CompletableFuture.completedFuture(true);
        }
        CompletableFuture<Boolean> any = new CompletableFuture<>();
        var unused = Futures.allOf(orphans.stream()
                        .map(OrphanScanner.Orphan::hop)
                        .distinct()
                        .limit(MAX_HOPS_TRIED)
                        .map(hop -> reaches.apply(hop).thenApply(reached -> reached && any.complete(true)))
                        .toList())
                .thenRun(() -> any.complete(false));
        return any;
    }

    private static List<OrphanScanner.Orphan> inOrder(Map<String, OrphanScanner.Orphan> orphans) {
        return orphans.values().stream()
                .sorted(Comparator.comparing(OrphanScanner.Orphan::rank))
                .flatMap(orphan -> Stream.concat(
                        orphan.needs().stream().map(orphans::get).filter(Objects::nonNull), Stream.of(orphan)))
                .distinct()
                .toList();
    }

    private CompletableFuture<?> takeAll(List<OrphanScanner.Orphan> orphans, Set<String> keys) {
        CompletableFuture<?> done = CompletableFuture.completedFuture(null);
        for (int from = 0; from < orphans.size(); from += BATCH) {
            List<OrphanScanner.Orphan> batch = orphans.subList(from, Math.min(orphans.size(), from + BATCH));
            // Pre-established sessions are taken first. A call whose session could not be taken waits for the next
            // search.
            for (boolean sessions : List.of(true, false)) {
                done = done.thenComposeAsync(
                        earlier -> Futures.allOf(batch.stream()
                                .filter(orphan -> sessions == (orphan.rank() == Recoverable.TakeoverPriority.SESSION))
                                .filter(orphan -> orphan.needs().stream()
                                        .allMatch(key -> !keys.contains(key)
                                                || replicator.find(key).isPresent()))
                                .map(this::take)
                                .toList()),
                        thread);
            }
        }
        return done;
    }

    private CompletableFuture<Void> take(OrphanScanner.Orphan orphan) {
        GridEntry mine = new GridEntry(grid.self(), orphan.epoch() + 1);
        return claim(orphan.key(), mine, MAX_TRIES)
                .thenComposeAsync(
                        current -> current.filter(mine::isSameClaim)
                                .map(entry -> resume(orphan, entry))
                                .orElseGet(() -> CompletableFuture.completedFuture(null)),
                        thread);
    }

    /**
     * Claims a session by writing the next epoch, which the grid allows only one member to do. A write that fails may
     * still have been applied, in which case the retry finds this member's claim.
     */
    private CompletableFuture<Optional<GridEntry>> claim(String key, GridEntry mine, int tries) {
        return grid.map(Grid.Kind.REPLICAS)
                .write(key, new GridWrite(GridWrite.Rule.TAKE, mine))
                .exceptionallyCompose(failure ->
                        tries > 1 ? claim(key, mine, tries - 1) : CompletableFuture.completedFuture(Optional.empty()));
    }

    private CompletableFuture<Void> resume(OrphanScanner.Orphan orphan, GridEntry entry) {
        ReplicaRecord replica = ReplicaRecord.CODEC.decode(entry.value());
        noteActivity();
        backoff = MIN_BACKOFF;
        if (!orphan.holder().isEmpty()) {
            takenFrom
                    .computeIfAbsent(orphan.holder(), id -> new ArrayList<>())
                    .add(new OwnershipClaim(orphan.key(), entry.stamp()));
            if (takenFrom.size() > MAX_REMEMBERED_MEMBERS) {
                takenFrom.remove(takenFrom.keySet().iterator().next());
            }
        }
        if (replica.rank().isCall()) {
            taken.increment();
            LOG.info(
                    "{}",
                    new LogLine()
                            .word("cluster")
                            .word("took over")
                            .field("call", orphan.key())
                            .field(
                                    "reason",
                                    orphan.holder().isEmpty() ? "its member is draining" : "its member was lost"));
        }
        return replicator.resume(orphan.key(), entry.stamp(), replica).handle((resumed, bug) -> {
            if (bug != null) {
                LOG.error("internal error while taking over {}", orphan.key(), bug);
            }
            return null;
        });
    }
}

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
 * Takes over this member's share of the sessions whose owner has failed or is draining, with emergency calls first. It
 * collects the orphans from every member's {@link OrphanScanner}, checks the quorum, claims each orphan in the grid,
 * and has {@link SessionReplicator} resume it. It runs on the cluster thread.
 */
final class Takeover {

    private static final Logger LOG = LoggerFactory.getLogger(Takeover.class);
    private static final Duration RPC_TIMEOUT = Duration.ofSeconds(2);
    private static final Duration FIRST_PAUSE = Duration.ofMillis(50);
    private static final Duration MAX_PAUSE = Duration.ofSeconds(4);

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
    private final Alarm again;

    /** The sessions taken over from each of the last few lost members, which may return and ask for the list. */
    private final Map<String, List<OwnershipClaim>> takenFrom = new LinkedHashMap<>();

    private Function<Hop, CompletableFuture<Boolean>> reaches = hop -> CompletableFuture.completedFuture(false);
    private Duration pause = FIRST_PAUSE;
    private boolean searching;
    private boolean due;
    private volatile Instant quietFrom = Instant.MIN;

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
        this.again = new Alarm(thread);
        rpc.handle(
                MigrationNotice.class,
                notice -> CompletableFuture.supplyAsync(
                        () -> {
                            look();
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
        look();
    }

    /** Searches for orphans now, and then again with exponential back-off until none is left. */
    void look() {
        stir();
        pause = FIRST_PAUSE;
        due = true;
        search();
    }

    /** Notes that sessions are moving between members, so that {@link #isUnderWay} is true for a while. */
    void stir() {
        quietFrom = thread.now().plus(RPC_TIMEOUT);
    }

    /** Returns whether sessions may be moving between members. Any thread may call it. */
    boolean isUnderWay() {
        return thread.now().isBefore(quietFrom);
    }

    void stop() {
        again.cancel();
    }

    private void search() {
        if (searching || !membership.heirs().contains(grid.self())) {
            return;
        }
        searching = true;
        due = false;
        List<String> present = grid.members();
        var unused = rpc.requestEach(present, new OrphanScanner.Search(grid.self(), present), RPC_TIMEOUT)
                .thenComposeAsync(answers -> inherit(answers.values(), answers.size() == present.size()), thread)
                .whenCompleteAsync(
                        (more, failure) -> {
                            searching = false;
                            if (failure != null) {
                                LOG.error("internal error in a takeover", failure);
                            }
                            // A search can miss entries during a rebalance, so it is repeated for a while even if it
                            // finds nothing.
                            if (due || failure != null || more || pause.compareTo(MAX_PAUSE) < 0) {
                                again.set(due ? Duration.ZERO : pause, this::search);
                                pause = Collections.min(List.of(pause.multipliedBy(2), MAX_PAUSE));
                            }
                        },
                        thread);
    }

    /**
     * Takes over the orphans that a search has found, and completes with whether any may be left. A failed member's
     * sessions are taken only if every member answered, none is in a minority, and this one was not just paused.
     */
    private CompletableFuture<Boolean> inherit(Collection<OrphanScanner.Found> answers, boolean complete) {
        Map<String, OrphanScanner.Orphan> orphans = new LinkedHashMap<>();
        answers.forEach(found -> found.orphans()
                .forEach(orphan -> orphans.merge(
                        orphan.key(), orphan, (one, other) -> one.epoch() >= other.epoch() ? one : other)));
        boolean entitled = complete
                && !splitBrain.wasPausedRecently()
                && answers.stream().noneMatch(OrphanScanner.Found::inMinority);
        return (entitled ? isConnected(orphans.values()) : CompletableFuture.completedFuture(false))
                .thenComposeAsync(
                        mayInherit -> {
                            List<String> present = grid.members();
                            // A member that has just ceased to store a replica may still report a stale version of it.
                            orphans.values()
                                    .removeIf(orphan -> replicator
                                            .find(orphan.key())
                                            .filter(owned -> owned.epoch > orphan.epoch())
                                            .isPresent());
                            orphans.values()
                                    .removeIf(orphan -> !orphan.holder().isEmpty()
                                            && (!mayInherit || present.contains(orphan.holder())));
                            return takeAll(inOrder(orphans), orphans.keySet());
                        },
                        thread)
                .thenApply(done -> !complete || answers.stream().anyMatch(found -> found.all() > 0));
    }

    /**
     * Breaks the tie when this side has no majority, by probing the orphans' next hops. A side that is cut off from the
     * handsets too would take calls over only to lose them.
     */
    private CompletableFuture<Boolean> isConnected(Collection<OrphanScanner.Orphan> orphans) {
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
                        there -> there.filter(mine::isSameClaim)
                                .map(entry -> resume(orphan, entry))
                                .orElseGet(() -> CompletableFuture.completedFuture(null)),
                        thread);
    }

    /**
     * Claims a session by writing the next epoch, which the grid allows only one member to do. A write that fails may
     * still have been applied, in which case the retry finds this member's claim.
     */
    private CompletableFuture<Optional<GridEntry>> claim(String key, GridEntry mine, int tries) {
        return grid.map(Grid.Kind.CHARGES)
                .write(key, new GridWrite(GridWrite.Rule.TAKE, mine))
                .exceptionallyCompose(failure ->
                        tries > 1 ? claim(key, mine, tries - 1) : CompletableFuture.completedFuture(Optional.empty()));
    }

    private CompletableFuture<Void> resume(OrphanScanner.Orphan orphan, GridEntry entry) {
        ReplicaRecord replica = ReplicaRecord.CODEC.decode(entry.value());
        stir();
        pause = FIRST_PAUSE;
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

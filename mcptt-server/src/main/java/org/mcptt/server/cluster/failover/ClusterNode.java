package org.mcptt.server.cluster.failover;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.mcptt.server.cluster.Cluster;
import org.mcptt.server.cluster.ClusterPeers;
import org.mcptt.server.cluster.ClusterRequest;
import org.mcptt.server.cluster.ClusterSettings;
import org.mcptt.server.cluster.ClusterStatus;
import org.mcptt.server.cluster.NodeLoad;
import org.mcptt.server.cluster.wire.WireCodec;
import org.mcptt.server.support.Table;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes this process a member of the cluster. It creates the parts of this package, runs their periodic work, and
 * reacts to each new membership view, which is where a failover starts.
 */
public final class ClusterNode implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(ClusterNode.class);
    private static final Duration TICK = Duration.ofMillis(250);
    private static final int TICKS_PER_HEARTBEAT = 4;

    /** The grid rebalances in several steps, so a repair waits until it has been quiet for this long. */
    private static final Duration REPAIR_DELAY = Duration.ofMillis(500);

    /**
     * Two member failures within this time, or a merge, may have destroyed both replicas of a session. For this long
     * afterwards, each repair also writes and audits all of this member's replicas.
     */
    private static final Duration REPLICA_LOSS_WINDOW = Duration.ofSeconds(30);

    private static final Duration RPC_TIMEOUT = Duration.ofSeconds(5);

    private final Grid grid;
    private final Scheduler thread;
    private final Executor background;
    private final ClusterRpc rpc;
    private final LocalMember localMember;
    private final MembershipView membership;
    private final DistributedLocks locks;
    private final GridBusyMarkers busyMarkers;
    private final SessionReplicator replicator;
    private final SplitBrainResolver splitBrain;
    private final Takeover takeover;
    private final DrainMigration migration;
    private final List<SharedTable<?>> tables = new CopyOnWriteArrayList<>();
    private final Alarm tick;
    private final Alarm repairTimer;
    private final Cluster cluster;
    private Instant lastLoss = Instant.EPOCH;
    private Instant auditUntil = Instant.EPOCH;
    private List<String> successors = List.of();
    private long ticks;

    /**
     * Creates the member. {@code thread} is the cluster thread, on which nothing blocks; scans of whole tables run on
     * {@code background}.
     */
    public ClusterNode(ClusterSettings settings, String version, Grid grid, Scheduler thread, Executor background) {
        this.grid = grid;
        this.thread = thread;
        this.background = background;
        this.tick = new Alarm(thread);
        this.repairTimer = new Alarm(thread);
        this.rpc = new ClusterRpc(grid);
        this.localMember = new LocalMember(settings.name(), version);
        this.membership = new MembershipView(grid, rpc, thread, localMember::describe);
        this.locks = new DistributedLocks(grid, thread);
        this.busyMarkers = new GridBusyMarkers(grid, thread, this::mayBeEvicted);
        this.replicator = new SessionReplicator(grid, thread, this::mayBeEvicted);
        this.splitBrain = new SplitBrainResolver(grid.self(), replicator, rpc, membership, thread);
        this.takeover = new Takeover(grid, rpc, membership, replicator, splitBrain, thread);
        this.migration = new DrainMigration(rpc, membership, replicator, takeover, thread);
        this.cluster = new Cluster(
                new GridPeers(),
                replicator,
                busyMarkers,
                new GridClusterStatus(
                        settings,
                        grid,
                        thread,
                        background,
                        localMember,
                        membership,
                        migration,
                        () -> new ClusterStatus.Counts(
                                takeover.taken.sum(), migration.handedOver.sum(), splitBrain.lost.sum())));
        replicator.setArbiter(splitBrain);
        new OrphanScanner(grid, membership, background).serve(rpc);
        grid.map(Grid.Kind.TABLES).listen((key, entry) -> tables.forEach(table -> table.merge(key, entry)));
        grid.listen(new Grid.Listener() {
            @Override
            public void membersChanged(boolean merged) {
                thread.execute(() -> onViewChange(merged));
            }

            @Override
            public void rebalanced() {
                thread.execute(ClusterNode.this::repairSoon);
            }
        });
        thread.execute(() -> {
            onViewChange(false);
            tick();
        });
    }

    public Cluster cluster() {
        return cluster;
    }

    /** Replicates a table of this member's store, and merges it with the others' copies. It blocks to read the disk. */
    public <V> Table<V> share(String name, WireCodec<V> codec, Table<V> disk, Function<String, Table<Long>> stamps) {
        SharedTable<V> table = new SharedTable<>(
                name,
                codec,
                new SharedTable.Disk<>(disk, stamps.apply(name)),
                grid,
                locks,
                thread::now,
                () -> thread.execute(this::repairSoon));
        tables.add(table);
        reconcile(table);
        return table;
    }

    /** Announces that this member is serving. From now on it takes over the sessions of other members. */
    public void start(NodeLoad load) {
        localMember.start(load);
        thread.execute(() -> {
            var unused = membership.sendHeartbeats().thenRunAsync(() -> takeover.start(load::canReach), thread);
        });
    }

    /** Announces a graceful leave. Completes once the pending replica writes are flushed and the others are told. */
    public CompletableFuture<?> leave() {
        localMember.leave();
        return CompletableFuture.runAsync(splitBrain::writeRecords, thread)
                .thenCompose(written -> replicator.writeQueue.flush())
                .thenComposeAsync(flushed -> membership.sendHeartbeats(), thread);
    }

    @Override
    public void close() {
        thread.execute(() -> {
            tick.cancel();
            repairTimer.cancel();
            takeover.stop();
            migration.setEnabled(false);
        });
        grid.close();
    }

    private boolean mayBeEvicted() {
        return splitBrain.mayBeEvicted();
    }

    private void tick() {
        tick.set(TICK, this::tick);
        splitBrain.tick();
        if (++ticks % TICKS_PER_HEARTBEAT == 0) {
            var unused = membership.sendHeartbeats();
        }
        if (!successors.equals(membership.successors())) {
            successors = membership.successors();
            takeover.searchNow();
        }
        if (splitBrain.canQueryPossibleOwner()) {
            splitBrain.queryTakeovers();
        }
    }

    /** Handles a new membership view: starts split-brain resolution if the majority is lost, and looks for orphans. */
    private void onViewChange(boolean merged) {
        splitBrain.tick();
        List<String> gone = membership.update();
        Instant now = thread.now();
        if (merged || gone.size() > 1 || (!gone.isEmpty() && now.isBefore(lastLoss.plus(REPLICA_LOSS_WINDOW)))) {
            auditUntil = now.plus(REPLICA_LOSS_WINDOW);
        }
        if (merged || !gone.isEmpty()) {
            lastLoss = now;
            busyMarkers.lost();
        }
        if (!gone.isEmpty() && membership.quorum() != MembershipView.Quorum.MAJORITY) {
            splitBrain.markAllUncertain(membership.missing(), "half of the members, or more, cannot be reached");
        }
        takeover.searchNow();
        repairSoon();
        var unused = membership.sendHeartbeats();
    }

    private void repairSoon() {
        repairTimer.set(REPAIR_DELAY, this::repair);
    }

    /** Restores what a view change or a rebalance may have lost: table entries, busy markers and replicas. */
    private void repair() {
        background.execute(() -> tables.forEach(this::reconcile));
        busyMarkers.restore();
        takeover.searchNow();
        if (thread.now().isBefore(auditUntil)) {
            splitBrain.queryTakeovers();
            replicator.all().forEach(owned -> {
                var unused = owned.runOnOwner(owned::changed);
            });
            var unused = rpc.requestEach(grid.members(), new OrphanScanner.Audit(grid.self()), RPC_TIMEOUT)
                    .thenAccept(responses -> responses
                            .values()
                            .forEach(audited -> audited.claims()
                                    .forEach(claim -> replicator.removeStaleReplica(claim.key(), claim.epoch()))));
        }
    }

    private void reconcile(SharedTable<?> table) {
        var unused = table.reconcile().exceptionally(failure -> {
            LOG.debug("a table will be reconciled again", failure);
            thread.execute(this::repairSoon);
            return null;
        });
    }

    /** Implements {@link ClusterPeers} with this member's grid and RPC. */
    private final class GridPeers implements ClusterPeers {

        @Override
        public String self() {
            return grid.self();
        }

        @Override
        public List<String> others() {
            return grid.members().stream().filter(id -> !id.equals(grid.self())).toList();
        }

        @Override
        public <A> CompletableFuture<Optional<A>> request(String member, ClusterRequest<A> request, Duration timeout) {
            return rpc.request(member, request, timeout);
        }

        @Override
        public <A, Q extends ClusterRequest<A>> void handle(Class<Q> kind, Function<Q, CompletableFuture<A>> handler) {
            rpc.handle(kind, handler);
        }

        @Override
        public <V> Table<V> table(String name, Class<V> type) {
            return share(name, WireCodec.of(type), Table.discarding(), any -> Table.discarding());
        }

        @Override
        public boolean isFailoverInProgress() {
            return takeover.isUnderWay();
        }

        @Override
        public boolean isResumingFromPause() {
            return splitBrain.isResumingFromPause();
        }
    }
}

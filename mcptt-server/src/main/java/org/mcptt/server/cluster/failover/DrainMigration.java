package org.mcptt.server.cluster.failover;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.mcptt.server.cluster.Member;
import org.mcptt.server.cluster.Recoverable;
import org.mcptt.server.media.MediaPath;
import org.mcptt.server.support.Futures;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/**
 * Migrates this member's sessions to the other members during a drain. Each step releases a few of them in the grid,
 * and tells the others to take them over. Small steps keep each call's speech gap short. It runs on the cluster thread.
 */
final class DrainMigration {

    private static final Duration PAUSE = Duration.ofMillis(100);
    private static final Duration RPC_TIMEOUT = Duration.ofSeconds(2);

    /** A call is silent while its re-INVITEs queue behind others, so the calls are spread over about this many steps. */
    private static final int STEPS = 40;

    private static final int MIN_CALLS_PER_STEP = 4;
    private static final int MAX_CALLS_PER_STEP = 50;
    private static final int OTHERS_AT_ONCE = 2000;

    final LongAdder handedOver = new LongAdder();
    private final ClusterRpc rpc;
    private final MembershipView membership;
    private final SessionReplicator replicator;
    private final Takeover takeover;
    private final Scheduler thread;
    private final Alarm next;
    private boolean wanted;
    private volatile int callsAtOnce;
    private volatile boolean busy;
    private volatile Instant fadedBy = Instant.MIN;

    DrainMigration(
            ClusterRpc rpc,
            MembershipView membership,
            SessionReplicator replicator,
            Takeover takeover,
            Scheduler thread) {
        this.rpc = rpc;
        this.membership = membership;
        this.replicator = replicator;
        this.takeover = takeover;
        this.thread = thread;
        this.next = new Alarm(thread);
    }

    void set(boolean on) {
        wanted = on;
        callsAtOnce = Math.max(
                MIN_CALLS_PER_STEP,
                Math.min(MAX_CALLS_PER_STEP, replicator.all().size() / STEPS));
        next.cancel();
        if (on && !busy) {
            step();
        }
    }

    /** Returns whether sessions remain to be migrated, or their old ports still relay. Any thread may call it. */
    boolean isPending() {
        return busy
                || thread.now().isBefore(fadedBy)
                || (hasHeir() && !replicator.all().isEmpty());
    }

    private boolean hasHeir() {
        return membership.described().stream().anyMatch(member -> member.state() == Member.State.SERVING);
    }

    private void step() {
        if (!hasHeir() || replicator.all().isEmpty()) {
            next.set(PAUSE, this::step);
            return;
        }
        busy = true;
        takeover.stir();
        Round round = new Round();
        var unused = Futures.allOf(Stream.of(Recoverable.TakeoverPriority.values())
                        .flatMap(rank -> replicator.all().stream()
                                .filter(owned -> owned.rank() == rank)
                                .limit(OTHERS_AT_ONCE))
                        .map(owned -> owned.on(() -> round.add(owned)))
                        .toList())
                .thenCompose(described -> Futures.allOf(List.copyOf(round.sessions)))
                // Pre-established sessions are published first, so that no member finds a call without those it runs
                // over.
                .thenCompose(described -> publish(round.first))
                .thenCompose(written -> publish(round.second))
                .thenCompose(
                        written -> rpc.requestEach(membership.others(), new Takeover.MigrationNotice(), RPC_TIMEOUT))
                .whenCompleteAsync(
                        (told, failure) -> {
                            if (!round.first.isEmpty()) {
                                fadedBy = thread.now().plus(MediaPath.MIGRATION_OVERLAP);
                                // If the others have begun to drain meanwhile, this member must take back a share.
                                takeover.look();
                            }
                            busy = false;
                            if (wanted) {
                                next.set(PAUSE, this::step);
                            }
                        },
                        thread);
    }

    /** Writes through the write-behind queue, so that an older queued replica cannot overwrite these. */
    private CompletableFuture<?> publish(Map<String, GridWrite> writes) {
        writes.forEach(replicator.writeQueue::put);
        return replicator.writeQueue.flush();
    }

    /** Collects the sessions that one step releases. Each session is added on its own thread. */
    private final class Round {

        final Map<String, GridWrite> first = new ConcurrentHashMap<>();
        final Map<String, GridWrite> second = new ConcurrentHashMap<>();
        final Queue<CompletableFuture<Void>> sessions = new ConcurrentLinkedQueue<>();
        private final AtomicInteger calls = new AtomicInteger();

        void add(SessionReplicator.OwnedSession owned) {
            if (!owned.isSettled() || (owned.rank().isCall() && calls.incrementAndGet() > callsAtOnce)) {
                return;
            }
            ReplicaRecord replica = owned.deed();
            // Relinquishing a call also relinquishes its pre-established sessions, on their own threads, so their
            // snapshots must be queued first.
            replica.needs()
                    .forEach(key -> replicator
                            .find(key)
                            .ifPresent(session ->
                                    sessions.add(session.on(() -> first.put(key, session.vacate(session.deed()))))));
            (replica.needs().isEmpty() ? first : second).put(owned.key, owned.vacate(replica));
            owned.letGo();
            handedOver.add(owned.rank().isCall() ? 1 : 0);
        }
    }
}

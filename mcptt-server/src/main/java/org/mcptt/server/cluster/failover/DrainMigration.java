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
 * Migrates this member's calls, pre-established sessions and subscriptions to the other members during a drain. Each
 * step gives up the ownership of a few, without ending them, and asks the others to take them over. Small steps keep
 * each call's speech gap short. It runs on the cluster thread.
 */
final class DrainMigration {

    private static final Duration STEP_INTERVAL = Duration.ofMillis(100);
    private static final Duration RPC_TIMEOUT = Duration.ofSeconds(2);

    /** A call is silent while its re-INVITEs queue behind others, so the calls are spread over about this many steps. */
    private static final int STEPS = 40;

    private static final int MIN_CALLS_PER_STEP = 4;
    private static final int MAX_CALLS_PER_STEP = 50;
    private static final int MAX_SESSIONS_PER_PRIORITY = 2000;

    final LongAdder handedOver = new LongAdder();
    private final ClusterRpc rpc;
    private final MembershipView membership;
    private final SessionReplicator replicator;
    private final Takeover takeover;
    private final Scheduler thread;
    private final Alarm next;
    private boolean enabled;
    private volatile int callsPerStep;
    private volatile boolean busy;
    private volatile Instant overlapEnds = Instant.MIN;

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

    void setEnabled(boolean on) {
        enabled = on;
        callsPerStep = Math.max(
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
                || thread.now().isBefore(overlapEnds)
                || (hasSuccessor() && !replicator.all().isEmpty());
    }

    private boolean hasSuccessor() {
        return membership.otherStatuses().stream().anyMatch(member -> member.state() == Member.State.SERVING);
    }

    private void step() {
        if (!hasSuccessor() || replicator.all().isEmpty()) {
            next.set(STEP_INTERVAL, this::step);
            return;
        }
        busy = true;
        takeover.noteActivity();
        Round round = new Round();
        var unused = Futures.allOf(Stream.of(Recoverable.TakeoverPriority.values())
                        .flatMap(priority -> replicator.all().stream()
                                .filter(owned -> owned.takeoverPriority() == priority)
                                .limit(MAX_SESSIONS_PER_PRIORITY))
                        .map(owned -> owned.runOnOwner(() -> round.add(owned)))
                        .toList())
                .thenCompose(snapshotsTaken -> Futures.allOf(List.copyOf(round.sessions)))
                // Pre-established sessions are published first, so that no member finds a call without those it runs
                // over.
                .thenCompose(snapshotsTaken -> publish(round.independent))
                .thenCompose(written -> publish(round.dependent))
                .thenCompose(
                        written -> rpc.requestEach(membership.others(), new Takeover.MigrationNotice(), RPC_TIMEOUT))
                .whenCompleteAsync(
                        (notified, failure) -> {
                            if (!round.independent.isEmpty()) {
                                overlapEnds = thread.now().plus(MediaPath.MIGRATION_OVERLAP);
                                // If the others have begun to drain meanwhile, this member must take back a share.
                                takeover.searchNow();
                            }
                            busy = false;
                            if (enabled) {
                                next.set(STEP_INTERVAL, this::step);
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

        final Map<String, GridWrite> independent = new ConcurrentHashMap<>();
        final Map<String, GridWrite> dependent = new ConcurrentHashMap<>();
        final Queue<CompletableFuture<Void>> sessions = new ConcurrentLinkedQueue<>();
        private final AtomicInteger calls = new AtomicInteger();

        void add(SessionReplicator.OwnedSession owned) {
            if (!owned.isSettled() || (owned.takeoverPriority().isCall() && calls.incrementAndGet() > callsPerStep)) {
                return;
            }
            ReplicaRecord replica = owned.toReplica();
            // Relinquishing a call also relinquishes its pre-established sessions, on their own threads, so their
            // snapshots must be queued first.
            replica.needs()
                    .forEach(key -> replicator
                            .find(key)
                            .ifPresent(session -> sessions.add(session.runOnOwner(
                                    () -> independent.put(key, session.releaseOwnership(session.toReplica()))))));
            (replica.needs().isEmpty() ? independent : dependent).put(owned.key, owned.releaseOwnership(replica));
            owned.relinquish();
            handedOver.add(owned.takeoverPriority().isCall() ? 1 : 0);
        }
    }
}

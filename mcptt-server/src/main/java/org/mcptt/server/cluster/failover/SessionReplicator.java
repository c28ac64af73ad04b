package org.mcptt.server.cluster.failover;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.cluster.Recoverable;
import org.mcptt.server.cluster.Replication;
import org.mcptt.server.cluster.wire.WireCodec;
import org.mcptt.sip.time.Scheduler;

/**
 * Tracks the sessions that this member owns, and keeps a replica of each in the grid by write-behind. It also passes
 * each session that this member takes over to the code that resumes it. Thread-safe.
 */
final class SessionReplicator implements Replication {

    /** The interval between batches of writes, and so the time by which a replica lags under load. */
    private static final Duration REPLICATION_INTERVAL = Duration.ofMillis(50);

    /** Decides who owns a session that another member may have taken over. */
    interface OwnershipArbiter {

        /** Returns whether this process has been paused, so that all its sessions are uncertain but not yet marked. */
        boolean isPaused();

        /** Finds out who owns an uncertain session on which a task, such as its release, is waiting. */
        void resolveOwnership(OwnedSession owned);

        /**
         * Reports that a session has been relinquished. If no other member is known to own it, {@code unrecorded} has
         * the task that writes its call detail record.
         */
        void lost(OwnedSession owned, Optional<Runnable> unrecorded);
    }

    final WriteBehindQueue writeQueue;
    private final String self;
    private final Map<String, OwnedSession> owned = new ConcurrentHashMap<>();
    private final Map<String, Long> resuming = new ConcurrentHashMap<>();
    private final Map<String, Function<byte[], CompletableFuture<?>>> resumers = new ConcurrentHashMap<>();
    private volatile @Nullable OwnershipArbiter arbiter;

    SessionReplicator(Grid grid, Scheduler thread, BooleanSupplier mayBeEvicted) {
        this.self = grid.self();
        this.writeQueue =
                new WriteBehindQueue(grid.map(Grid.Kind.REPLICAS), thread, REPLICATION_INTERVAL, mayBeEvicted);
    }

    void setArbiter(OwnershipArbiter next) {
        arbiter = next;
    }

    private OwnershipArbiter arbiter() {
        return requireNonNull(arbiter);
    }

    @Override
    public Handle replicate(String key, Scheduler owner, Recoverable recoverable) {
        OwnedSession fresh = new OwnedSession(key, resuming.getOrDefault(key, 0L), owner, recoverable);
        owned.put(key, fresh);
        fresh.changed();
        return fresh;
    }

    @Override
    public <S extends Record> void onTakeover(Class<S> kind, Function<S, CompletableFuture<?>> resumer) {
        WireCodec<S> codec = WireCodec.of(kind);
        resumers.put(WireCodec.nameOf(kind), state -> resumer.apply(codec.decode(state)));
    }

    /** Resumes a session that this member has just claimed. If it cannot be resumed, its replica is removed. */
    CompletableFuture<?> resume(String key, long epoch, ReplicaRecord replica) {
        resuming.put(key, epoch);
        // A stale local copy exists if the session was taken from this member and has come back before it noticed.
        CompletableFuture<?> cleared = find(key)
                .map(stale -> stale.runOnOwner(() -> stale.lose(true)))
                .orElseGet(() -> CompletableFuture.completedFuture(null));
        return cleared.thenCompose(gone -> requireNonNull(resumers.get(replica.kind()))
                        .apply(replica.state())
                        .thenRun(() -> {}))
                .whenComplete((resumed, failure) -> {
                    resuming.remove(key);
                    removeStaleReplica(key, epoch);
                });
    }

    /** Removes a replica that names this member as its owner, unless this member does have the session. */
    void removeStaleReplica(String key, long epoch) {
        if (!owned.containsKey(key) && !resuming.containsKey(key)) {
            writeQueue.offer(key, new GridWrite(GridWrite.Rule.REMOVE, new GridEntry(self, epoch)));
        }
    }

    Optional<OwnedSession> find(String key) {
        return Optional.ofNullable(owned.get(key));
    }

    Collection<OwnedSession> all() {
        return owned.values();
    }

    /** One session that this member owns. Its methods run on the session's thread unless they say otherwise. */
    final class OwnedSession implements Handle {

        final String key;
        final long epoch;
        volatile boolean uncertain;
        private final Scheduler owner;
        private final Recoverable recoverable;
        private @Nullable List<Runnable> waiting;
        private boolean dirty;
        private boolean gone;

        OwnedSession(String key, long epoch, Scheduler owner, Recoverable recoverable) {
            this.key = key;
            this.epoch = epoch;
            this.owner = owner;
            this.recoverable = recoverable;
        }

        /** Runs a task on the session's thread, unless the session has gone by then. Any thread may call it. */
        CompletableFuture<Void> runOnOwner(Runnable task) {
            return CompletableFuture.runAsync(
                    () -> {
                        if (!gone) {
                            task.run();
                        }
                    },
                    owner);
        }

        /** Defers the snapshot until the current task has finished, so that the replica is consistent. */
        @Override
        public void changed() {
            if (!dirty) {
                dirty = true;
                owner.execute(() -> {
                    dirty = false;
                    if (!gone) {
                        writeQueue.put(key, updateOf(self, toReplica()));
                    }
                });
            }
        }

        @Override
        public boolean isOwnershipUncertain() {
            return !gone && (uncertain || arbiter().isPaused());
        }

        @Override
        public void whenOwned(Runnable task) {
            if (!isOwnershipUncertain()) {
                task.run();
            } else if (waiting == null) {
                waiting = new ArrayList<>(List.of(task));
                arbiter().resolveOwnership(this);
            } else {
                waiting.add(task);
            }
        }

        @Override
        public void ended() {
            if (untrack()) {
                writeQueue.put(key, new GridWrite(GridWrite.Rule.REMOVE, new GridEntry(self, epoch)));
            }
        }

        /**
         * Probes the remote parties, and keeps or relinquishes the session by their answer. If {@code conclusive}, no
         * takeover can come any more, so a positive answer ends the uncertainty.
         */
        void probeParties(boolean conclusive) {
            var unused = recoverable
                    .checkOwnership()
                    .thenCompose(ownership -> runOnOwner(() -> {
                        if (ownership == Recoverable.Ownership.OURS) {
                            runWaitingTasks(conclusive);
                        } else if (isOwnershipUncertain()) {
                            lose(ownership == Recoverable.Ownership.TAKEN);
                        }
                    }));
        }

        /** Runs the tasks that were waiting. If {@code certain}, the session's ownership is no longer uncertain. */
        void runWaitingTasks(boolean certain) {
            List<Runnable> tasks = requireNonNullElse(waiting, List.of());
            waiting = null;
            uncertain &= !certain;
            tasks.forEach(Runnable::run);
        }

        /** Relinquishes the session. {@code proved} says whether another member is known to have taken it over. */
        void lose(boolean proved) {
            Runnable recording = recoverable.relinquish();
            arbiter().lost(this, proved ? Optional.empty() : Optional.of(recording));
        }

        /** Returns the takeover priority. Any thread may call it. */
        Recoverable.TakeoverPriority takeoverPriority() {
            return recoverable.takeoverPriority();
        }

        boolean isSettled() {
            return !isOwnershipUncertain() && recoverable.isSettled();
        }

        ReplicaRecord toReplica() {
            return ReplicaRecord.of(key, recoverable, self);
        }

        /**
         * Stops tracking the session, and returns the write that lets another member claim its replica. The caller must
         * still relinquish the session.
         */
        GridWrite releaseOwnership(ReplicaRecord replica) {
            untrack();
            return updateOf("", replica);
        }

        void relinquish() {
            recoverable.relinquish();
        }

        private GridWrite updateOf(String holder, ReplicaRecord replica) {
            return new GridWrite(
                    GridWrite.Rule.UPDATE, new GridEntry(holder, epoch, ReplicaRecord.CODEC.encode(replica)));
        }

        private boolean untrack() {
            boolean first = !gone;
            gone = true;
            owned.remove(key, this);
            return first;
        }
    }
}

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

/** The charges that this member has, with a copy of each in the grid. For all threads. */
final class SessionReplicator implements Replication {

    /** While calls come fast, a copy lags by this much. */
    private static final Duration COPIED_WITHIN = Duration.ofMillis(50);

    /** Decides about charges that another member may have taken. */
    interface OwnershipArbiter {

        /** Whether all are in doubt, though they have not been told yet. */
        boolean isPaused();

        /** A charge in doubt is waiting to end. */
        void examine(OwnedSession owned);

        /** A charge has been let go, with or without proof that another member has it. */
        void lost(OwnedSession owned, Optional<Runnable> unrecorded);
    }

    final WriteBehindQueue writeQueue;
    private final String self;
    private final Map<String, OwnedSession> owned = new ConcurrentHashMap<>();
    private final Map<String, Long> arriving = new ConcurrentHashMap<>();
    private final Map<String, Function<byte[], CompletableFuture<?>>> resumers = new ConcurrentHashMap<>();
    private volatile @Nullable OwnershipArbiter arbiter;

    SessionReplicator(Grid grid, Scheduler thread, BooleanSupplier mayBeEvicted) {
        this.self = grid.self();
        this.writeQueue = new WriteBehindQueue(grid.map(Grid.Kind.CHARGES), thread, COPIED_WITHIN, mayBeEvicted);
    }

    void judgedBy(OwnershipArbiter next) {
        arbiter = next;
    }

    private OwnershipArbiter judge() {
        return requireNonNull(arbiter);
    }

    @Override
    public Handle replicate(String key, Scheduler owner, Recoverable recoverable) {
        OwnedSession fresh = new OwnedSession(key, arriving.getOrDefault(key, 0L), owner, recoverable);
        owned.put(key, fresh);
        fresh.changed();
        return fresh;
    }

    @Override
    public <S extends Record> void onTakeover(Class<S> kind, Function<S, CompletableFuture<?>> resumer) {
        WireCodec<S> codec = WireCodec.of(kind);
        resumers.put(WireCodec.nameOf(kind), state -> resumer.apply(codec.decode(state)));
    }

    /** Goes on with a charge whose entry has become ours. If that comes to nothing, the entry goes. */
    CompletableFuture<?> resume(String key, long epoch, ReplicaRecord replica) {
        arriving.put(key, epoch);
        // It has come back before we learnt that it had gone.
        CompletableFuture<?> cleared = find(key)
                .map(stale -> stale.on(() -> stale.lose(true)))
                .orElseGet(() -> CompletableFuture.completedFuture(null));
        return cleared.thenCompose(gone -> requireNonNull(resumers.get(replica.kind()))
                        .apply(replica.state())
                        .thenRun(() -> {}))
                .whenComplete((resumed, failure) -> {
                    arriving.remove(key);
                    disown(key, epoch);
                });
    }

    /** Removes an entry that has our name on it, unless we have its charge. */
    void disown(String key, long epoch) {
        if (!owned.containsKey(key) && !arriving.containsKey(key)) {
            writeQueue.offer(key, new GridWrite(GridWrite.Rule.REMOVE, new GridEntry(self, epoch)));
        }
    }

    Optional<OwnedSession> find(String key) {
        return Optional.ofNullable(owned.get(key));
    }

    Collection<OwnedSession> all() {
        return owned.values();
    }

    /** One charge. Unless it says otherwise, a method is for the owner's thread. */
    final class OwnedSession implements Handle {

        final String key;
        final long epoch;
        volatile boolean doubted;
        private final Scheduler owner;
        private final Recoverable recoverable;
        private @Nullable List<Runnable> waiting;
        private boolean dirty;
        private boolean over;

        OwnedSession(String key, long epoch, Scheduler owner, Recoverable recoverable) {
            this.key = key;
            this.epoch = epoch;
            this.owner = owner;
            this.recoverable = recoverable;
        }

        /** From any thread: runs a task on the owner's, unless the charge is over by then. */
        CompletableFuture<Void> on(Runnable task) {
            return CompletableFuture.runAsync(
                    () -> {
                        if (!over) {
                            task.run();
                        }
                    },
                    owner);
        }

        /** It is described once the step that is changing it has finished. */
        @Override
        public void changed() {
            if (!dirty) {
                dirty = true;
                owner.execute(() -> {
                    dirty = false;
                    if (!over) {
                        writeQueue.put(key, written(self, deed()));
                    }
                });
            }
        }

        @Override
        public boolean isOwnershipUncertain() {
            return !over && (doubted || judge().isPaused());
        }

        @Override
        public void whenOwned(Runnable task) {
            if (!isOwnershipUncertain()) {
                task.run();
            } else if (waiting == null) {
                waiting = new ArrayList<>(List.of(task));
                judge().examine(this);
            } else {
                waiting.add(task);
            }
        }

        @Override
        public void ended() {
            if (forget()) {
                writeQueue.put(key, new GridWrite(GridWrite.Rule.REMOVE, new GridEntry(self, epoch)));
            }
        }

        /** With {@code lastly}, it is too late for a takeover to come, and the peers' word ends the doubt. */
        void askPeers(boolean lastly) {
            var unused = recoverable
                    .checkOwnership()
                    .thenCompose(ownership -> on(() -> {
                        if (ownership == Recoverable.Ownership.OURS) {
                            proceed(lastly);
                        } else if (isOwnershipUncertain()) {
                            lose(ownership == Recoverable.Ownership.TAKEN);
                        }
                    }));
        }

        /** Does what was waiting. */
        void proceed(boolean sure) {
            List<Runnable> tasks = requireNonNullElse(waiting, List.of());
            waiting = null;
            doubted &= !sure;
            tasks.forEach(Runnable::run);
        }

        void lose(boolean proved) {
            Runnable recording = recoverable.relinquish();
            judge().lost(this, proved ? Optional.empty() : Optional.of(recording));
        }

        /** From any thread. */
        Recoverable.TakeoverPriority rank() {
            return recoverable.takeoverPriority();
        }

        boolean isSettled() {
            return !isOwnershipUncertain() && recoverable.isSettled();
        }

        ReplicaRecord deed() {
            return ReplicaRecord.of(key, recoverable, self);
        }

        /** Leaves it in the grid, and gives the write that makes it any member's to take. It has yet to be let go. */
        GridWrite vacate(ReplicaRecord replica) {
            forget();
            return written("", replica);
        }

        void letGo() {
            recoverable.relinquish();
        }

        private GridWrite written(String holder, ReplicaRecord replica) {
            return new GridWrite(
                    GridWrite.Rule.UPDATE, new GridEntry(holder, epoch, ReplicaRecord.CODEC.encode(replica)));
        }

        private boolean forget() {
            boolean first = !over;
            over = true;
            owned.remove(key, this);
            return first;
        }
    }
}

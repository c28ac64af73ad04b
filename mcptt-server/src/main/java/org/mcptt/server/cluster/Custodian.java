package org.mcptt.server.cluster;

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
import org.mcptt.server.codec.Codec;
import org.mcptt.server.member.Charge;
import org.mcptt.server.member.Custody;
import org.mcptt.sip.time.Scheduler;

/** The charges that this member has, with a copy of each in the grid. For all threads. */
final class Custodian implements Custody {

    /** While calls come fast, a copy lags by this much. */
    private static final Duration COPIED_WITHIN = Duration.ofMillis(50);

    /** Decides about charges that another member may have taken. */
    interface Judge {

        /** Whether all are in doubt, though they have not been told yet. */
        boolean isAsleep();

        /** A charge in doubt is waiting to end. */
        void examine(Held held);

        /** A charge has been let go, with or without proof that another member has it. */
        void lost(Held held, Optional<Runnable> unrecorded);
    }

    final Outbox outbox;
    private final String self;
    private final Map<String, Held> held = new ConcurrentHashMap<>();
    private final Map<String, Long> arriving = new ConcurrentHashMap<>();
    private final Map<String, Function<byte[], CompletableFuture<?>>> resumers = new ConcurrentHashMap<>();
    private volatile @Nullable Judge judge;

    Custodian(Grid grid, Scheduler thread, BooleanSupplier adrift) {
        this.self = grid.self();
        this.outbox = new Outbox(grid.map(Grid.Kind.CHARGES), thread, COPIED_WITHIN, adrift);
    }

    void judgedBy(Judge next) {
        judge = next;
    }

    private Judge judge() {
        return requireNonNull(judge);
    }

    @Override
    public Hold hold(String key, Scheduler owner, Charge charge) {
        Held fresh = new Held(key, arriving.getOrDefault(key, 0L), owner, charge);
        held.put(key, fresh);
        fresh.changed();
        return fresh;
    }

    @Override
    public <S extends Record> void resumes(Class<S> kind, Function<S, CompletableFuture<?>> resumer) {
        Codec<S> codec = Codec.of(kind);
        resumers.put(Codec.nameOf(kind), state -> resumer.apply(codec.decode(state)));
    }

    /** Goes on with a charge whose entry has become ours. If that comes to nothing, the entry goes. */
    CompletableFuture<?> resume(String key, long epoch, Deed deed) {
        arriving.put(key, epoch);
        // It has come back before we learnt that it had gone.
        CompletableFuture<?> cleared = find(key)
                .map(stale -> stale.on(() -> stale.lose(true)))
                .orElseGet(() -> CompletableFuture.completedFuture(null));
        return cleared.thenCompose(gone -> requireNonNull(resumers.get(deed.kind()))
                        .apply(deed.state())
                        .thenRun(() -> {}))
                .whenComplete((resumed, failure) -> {
                    arriving.remove(key);
                    disown(key, epoch);
                });
    }

    /** Removes an entry that has our name on it, unless we have its charge. */
    void disown(String key, long epoch) {
        if (!held.containsKey(key) && !arriving.containsKey(key)) {
            outbox.offer(key, new Write(Write.Rule.REMOVE, new Entry(self, epoch)));
        }
    }

    Optional<Held> find(String key) {
        return Optional.ofNullable(held.get(key));
    }

    Collection<Held> all() {
        return held.values();
    }

    /** One charge. Unless it says otherwise, a method is for the owner's thread. */
    final class Held implements Hold {

        final String key;
        final long epoch;
        volatile boolean doubted;
        private final Scheduler owner;
        private final Charge charge;
        private @Nullable List<Runnable> waiting;
        private boolean dirty;
        private boolean over;

        Held(String key, long epoch, Scheduler owner, Charge charge) {
            this.key = key;
            this.epoch = epoch;
            this.owner = owner;
            this.charge = charge;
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
                        outbox.put(key, written(self, deed()));
                    }
                });
            }
        }

        @Override
        public boolean isInDoubt() {
            return !over && (doubted || judge().isAsleep());
        }

        @Override
        public void whenSure(Runnable task) {
            if (!isInDoubt()) {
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
                outbox.put(key, new Write(Write.Rule.REMOVE, new Entry(self, epoch)));
            }
        }

        /** With {@code lastly}, it is too late for a takeover to come, and the peers' word ends the doubt. */
        void askPeers(boolean lastly) {
            var unused = charge.askPeers()
                    .thenCompose(verdict -> on(() -> {
                        if (verdict == Charge.Verdict.OURS) {
                            proceed(lastly);
                        } else if (isInDoubt()) {
                            lose(verdict == Charge.Verdict.TAKEN);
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
            Runnable recording = charge.letGo();
            judge().lost(this, proved ? Optional.empty() : Optional.of(recording));
        }

        /** From any thread. */
        Charge.Rank rank() {
            return charge.rank();
        }

        boolean isSettled() {
            return !isInDoubt() && charge.isSettled();
        }

        Deed deed() {
            return Deed.of(key, charge, self);
        }

        /** Leaves it in the grid, and gives the write that makes it any member's to take. It has yet to be let go. */
        Write vacate(Deed deed) {
            forget();
            return written("", deed);
        }

        void letGo() {
            charge.letGo();
        }

        private Write written(String holder, Deed deed) {
            return new Write(Write.Rule.UPDATE, new Entry(holder, epoch, Deed.CODEC.encode(deed)));
        }

        private boolean forget() {
            boolean first = !over;
            over = true;
            held.remove(key, this);
            return first;
        }
    }
}

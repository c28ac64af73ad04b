package org.mcptt.server.cluster.failover;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.cluster.wire.WireCodec;
import org.mcptt.server.support.Refusal;
import org.mcptt.server.support.Table;

/**
 * A table that every member has in memory, and perhaps on its own disk. Of two values for a key the later one holds, and a
 * deletion is a value. That one rule serves a write, a start and the end of a partition.
 */
final class SharedTable<V> implements Table<V> {

    private static final byte[] DELETED = {};
    private static final int MAX_BATCH = 1000;

    private final String prefix;
    private final WireCodec<V> codec;
    private final Table<V> disk;
    private final Table<Long> stamps;
    private final Grid.SharedMap map;
    private final DistributedLocks turns;
    private final Supplier<Instant> clock;
    private final Runnable unsure;

    /** What this member goes by. Unlike the grid's copy, it never goes back when two sides of a partition merge. */
    private final Map<String, GridEntry> own = new ConcurrentHashMap<>();

    private final Set<String> untold = ConcurrentHashMap.newKeySet();
    private volatile @Nullable BiConsumer<String, Supplier<Optional<V>>> follower;

    /** Where a table lies on this member. */
    record Disk<V>(Table<V> values, Table<Long> stamps) {}

    /** {@code unsure} is told if a write may not have reached the others. */
    SharedTable(
            String name,
            WireCodec<V> codec,
            Disk<V> disk,
            Grid grid,
            DistributedLocks turns,
            Supplier<Instant> clock,
            Runnable unsure) {
        this.prefix = name + " ";
        this.codec = codec;
        this.disk = disk.values();
        this.stamps = disk.stamps();
        this.map = grid.map(Grid.Kind.TABLES);
        this.turns = turns;
        this.clock = clock;
        this.unsure = unsure;
        // What a single node stored has no stamp, and so gives way to anything that the cluster knows.
        Map<String, Long> times = this.stamps.load();
        times.forEach((key, stamp) -> own.put(key, new GridEntry("", stamp, DELETED)));
        this.disk
                .load()
                .forEach((key, value) ->
                        own.put(key, new GridEntry("", times.getOrDefault(key, 0L), codec.encode(value))));
    }

    @Override
    public Map<String, V> load() {
        Map<String, V> all = new HashMap<>();
        untold.clear();
        own.keySet().forEach(key -> latest(key).ifPresent(value -> all.put(key, value)));
        return all;
    }

    @Override
    public CompletableFuture<Void> put(String key, @Nullable V value) {
        return write(key, value, Timestamps.of(clock.get()));
    }

    @Override
    public CompletableFuture<Void> putExpired(String key, @Nullable V value) {
        return write(key, value, 0);
    }

    private CompletableFuture<Void> write(String key, @Nullable V value, long time) {
        byte[] octets = value == null ? DELETED : codec.encode(value);
        List<CompletableFuture<?>> writes = new ArrayList<>();
        GridEntry entry = requireNonNull(own.compute(key, (same, old) -> {
            // Later than what it replaces, whatever the clocks say.
            long stamp = Math.max(time, old == null ? 0 : old.stamp() + 1);
            writes.add(store(key, value, stamp));
            return new GridEntry("", stamp, octets);
        }));
        writes.add(map.write(prefix + key, new GridWrite(GridWrite.Rule.NEWER, entry))
                .exceptionally(failure -> {
                    unsure.run();
                    throw Refusal.explained(500, "the change could not be shared with the other members");
                }));
        return CompletableFuture.allOf(writes.toArray(CompletableFuture<?>[]::new));
    }

    @Override
    public void follow(BiConsumer<String, Supplier<Optional<V>>> next) {
        follower = next;
        untold.forEach(this::tell);
    }

    @Override
    public <T> CompletableFuture<T> withLock(Collection<String> keys, Supplier<CompletableFuture<T>> change) {
        return turns.take(
                keys.stream().map(key -> prefix + key).collect(Collectors.toCollection(TreeSet::new)), change);
    }

    /** The grid has this entry, of whichever table. */
    void seen(String gridKey, GridEntry entry) {
        if (!gridKey.startsWith(prefix)) {
            return;
        }
        String key = gridKey.substring(prefix.length());
        own.compute(key, (same, old) -> {
            if (!entry.isNewerThan(old)) {
                return old;
            }
            var unused = store(key, valueOf(entry).orElse(null), entry.stamp());
            untold.add(key);
            return entry;
        });
        tell(key);
    }

    /** Takes what is newer in the grid, and gives it what is newer here. It goes through the whole table. */
    CompletableFuture<?> reconcile() {
        Map<String, GridEntry> unshared = new HashMap<>(own);
        map.forEach((gridKey, entry) -> {
            seen(gridKey, entry);
            if (gridKey.startsWith(prefix)) {
                unshared.computeIfPresent(
                        gridKey.substring(prefix.length()), (key, mine) -> mine.isNewerThan(entry) ? mine : null);
            }
        });
        CompletableFuture<?> done = CompletableFuture.completedFuture(null);
        List<String> keys = List.copyOf(unshared.keySet());
        for (int from = 0; from < keys.size(); from += MAX_BATCH) {
            Map<String, GridWrite> batch = keys.subList(from, Math.min(keys.size(), from + MAX_BATCH)).stream()
                    .collect(Collectors.toMap(
                            key -> prefix + key,
                            key -> new GridWrite(GridWrite.Rule.NEWER, requireNonNull(unshared.get(key)))));
            done = done.thenCompose(earlier -> map.writeAll(batch));
        }
        return done;
    }

    private CompletableFuture<Void> store(String key, @Nullable V value, long stamp) {
        return CompletableFuture.allOf(disk.put(key, value), stamps.put(key, stamp));
    }

    private void tell(String key) {
        BiConsumer<String, Supplier<Optional<V>>> listening = follower;
        if (listening != null && untold.remove(key)) {
            listening.accept(key, () -> latest(key));
        }
    }

    private Optional<V> latest(String key) {
        return Optional.ofNullable(own.get(key)).flatMap(this::valueOf);
    }

    private Optional<V> valueOf(GridEntry entry) {
        return entry.value().length == 0 ? Optional.empty() : Optional.of(codec.decode(entry.value()));
    }
}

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
 * A table that is replicated to every member's memory, and optionally to each member's disk. Of two values for a key
 * the last writer wins, and a deletion is kept as a tombstone. The same rule resolves ordinary writes, the merge when a
 * member starts, and the merge after a partition.
 */
final class SharedTable<V> implements Table<V> {

    private static final byte[] TOMBSTONE = {};
    private static final int MAX_BATCH = 1000;

    private final String prefix;
    private final WireCodec<V> codec;
    private final Table<V> disk;
    private final Table<Long> stamps;
    private final Grid.SharedMap map;
    private final DistributedLocks locks;
    private final Supplier<Instant> clock;
    private final Runnable onWriteFailure;

    /** This member's authoritative copy. Unlike the grid's, it never reverts to older values when partitions merge. */
    private final Map<String, GridEntry> local = new ConcurrentHashMap<>();

    private final Set<String> unnotified = ConcurrentHashMap.newKeySet();
    private volatile @Nullable BiConsumer<String, Supplier<Optional<V>>> follower;

    /** The local tables that persist the values and their timestamps. */
    record Disk<V>(Table<V> values, Table<Long> stamps) {}

    /** Loads the table from the disk. {@code onWriteFailure} runs if a write may not have reached the other members. */
    SharedTable(
            String name,
            WireCodec<V> codec,
            Disk<V> disk,
            Grid grid,
            DistributedLocks locks,
            Supplier<Instant> clock,
            Runnable onWriteFailure) {
        this.prefix = name + " ";
        this.codec = codec;
        this.disk = disk.values();
        this.stamps = disk.stamps();
        this.map = grid.map(Grid.Kind.TABLES);
        this.locks = locks;
        this.clock = clock;
        this.onWriteFailure = onWriteFailure;
        // A value that was stored without a cluster has no timestamp, so any value from the cluster wins over it.
        Map<String, Long> times = this.stamps.load();
        times.forEach((key, stamp) -> local.put(key, new GridEntry("", stamp, TOMBSTONE)));
        this.disk
                .load()
                .forEach((key, value) ->
                        local.put(key, new GridEntry("", times.getOrDefault(key, 0L), codec.encode(value))));
    }

    @Override
    public Map<String, V> load() {
        Map<String, V> all = new HashMap<>();
        unnotified.clear();
        local.keySet().forEach(key -> latest(key).ifPresent(value -> all.put(key, value)));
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
        byte[] octets = value == null ? TOMBSTONE : codec.encode(value);
        List<CompletableFuture<?>> writes = new ArrayList<>();
        GridEntry entry = requireNonNull(local.compute(key, (same, old) -> {
            // The new stamp must exceed the old one even if the members' clocks disagree.
            long stamp = Math.max(time, old == null ? 0 : old.stamp() + 1);
            writes.add(store(key, value, stamp));
            return new GridEntry("", stamp, octets);
        }));
        writes.add(map.write(prefix + key, new GridWrite(GridWrite.Rule.NEWER, entry))
                .exceptionally(failure -> {
                    onWriteFailure.run();
                    throw Refusal.explained(500, "the change could not be shared with the other members");
                }));
        return CompletableFuture.allOf(writes.toArray(CompletableFuture<?>[]::new));
    }

    @Override
    public void follow(BiConsumer<String, Supplier<Optional<V>>> next) {
        follower = next;
        unnotified.forEach(this::notifyFollower);
    }

    @Override
    public <T> CompletableFuture<T> withLock(Collection<String> keys, Supplier<CompletableFuture<T>> change) {
        return locks.withLocks(
                keys.stream().map(key -> prefix + key).collect(Collectors.toCollection(TreeSet::new)), change);
    }

    /** Applies an entry from the grid, if it belongs to this table and is newer than the local one. */
    void merge(String gridKey, GridEntry entry) {
        if (!gridKey.startsWith(prefix)) {
            return;
        }
        String key = gridKey.substring(prefix.length());
        local.compute(key, (same, old) -> {
            if (!entry.isNewerThan(old)) {
                return old;
            }
            var unused = store(key, valueOf(entry).orElse(null), entry.stamp());
            unnotified.add(key);
            return entry;
        });
        notifyFollower(key);
    }

    /** Synchronises the whole table with the grid in both directions. For each key the newer entry wins. */
    CompletableFuture<?> reconcile() {
        Map<String, GridEntry> unshared = new HashMap<>(local);
        map.forEach((gridKey, entry) -> {
            merge(gridKey, entry);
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

    private void notifyFollower(String key) {
        BiConsumer<String, Supplier<Optional<V>>> listening = follower;
        if (listening != null && unnotified.remove(key)) {
            listening.accept(key, () -> latest(key));
        }
    }

    private Optional<V> latest(String key) {
        return Optional.ofNullable(local.get(key)).flatMap(this::valueOf);
    }

    private Optional<V> valueOf(GridEntry entry) {
        return entry.value().length == 0 ? Optional.empty() : Optional.of(codec.decode(entry.value()));
    }
}

package org.mcptt.server.support;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps all of a {@link Table}'s values in memory, and writes changes through to it. Thread-safe. */
public final class CachedTable<V> {

    private final Table<V> table;
    private final Map<String, V> values;

    public CachedTable(Table<V> table, BiConsumer<String, @Nullable V> changedElsewhere) {
        this.table = table;
        this.values = new ConcurrentHashMap<>(table.load());
        table.follow((key, latest) -> changedElsewhere.accept(key, follow(key, latest)));
    }

    public CachedTable(Table<V> table) {
        this(table, (key, value) -> {});
    }

    public Optional<V> get(String key) {
        return Optional.ofNullable(values.get(key));
    }

    /** Changes the value in memory at once, and stores it as {@link Table#put} does. */
    public synchronized CompletableFuture<Void> put(String key, @Nullable V value) {
        values.compute(key, (same, old) -> value);
        return table.put(key, value);
    }

    /** Compares and sets. If the current value is not {@code expected}, it changes nothing and returns empty. */
    public synchronized Optional<CompletableFuture<Void>> replace(String key, @Nullable V expected, @Nullable V value) {
        return Objects.equals(values.get(key), expected) ? Optional.of(put(key, value)) : Optional.empty();
    }

    private synchronized @Nullable V follow(String key, Supplier<Optional<V>> latest) {
        return values.compute(key, (same, old) -> latest.get().orElse(null));
    }
}

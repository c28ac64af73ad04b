package org.mcptt.server.support;

import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A key-value table behind state that is kept in memory. It is read once, at start-up, and after that only written, by
 * this member or by others.
 */
public interface Table<V> {

    Map<String, V> load();

    /**
     * Writes a value without blocking; writes are applied in the order of the calls. The future completes, on any
     * thread, once the value is on disk, or fails with the {@code Refusal} to send to the client. A write that has
     * failed is retried later, unless a newer value replaces it first.
     *
     * @param value null to delete
     */
    CompletableFuture<Void> put(String key, @Nullable V value);

    /**
     * Registers a listener that is called, on any thread, for each key that another member has changed since the load.
     * The listener gets a supplier of the latest value, which it should call under the lock that it holds for a put.
     */
    default void follow(BiConsumer<String, Supplier<Optional<V>>> follower) {}

    /**
     * Writes as {@link #put} does, for a change that is only an expiry. Any change that another member has made wins
     * over it, even an earlier one.
     */
    default CompletableFuture<Void> putExpired(String key, @Nullable V value) {
        return put(key, value);
    }

    /**
     * Runs a change under cluster-wide locks on these keys. An exception from the change is either thrown or reported
     * by the future.
     */
    default <T> CompletableFuture<T> withLock(Collection<String> keys, Supplier<CompletableFuture<T>> change) {
        return change.get();
    }

    /** Returns a table that stores nothing. */
    static <V> Table<V> discarding() {
        return new Table<>() {
            @Override
            public Map<String, V> load() {
                return Map.of();
            }

            @Override
            public CompletableFuture<Void> put(String key, @Nullable V value) {
                return CompletableFuture.completedFuture(null);
            }
        };
    }
}

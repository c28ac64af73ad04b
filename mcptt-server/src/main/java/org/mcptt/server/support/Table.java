package org.mcptt.server.support;

import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Values by key, which are read once at the start. From then on they are written, here or by other members. */
public interface Table<V> {

    Map<String, V> load();

    /**
     * Never blocks, and keeps the order of calls. Completes, on any thread, once the value is on disk, or fails with the
     * {@code Refusal} for the client. A value whose write has failed is written later, unless it is replaced first.
     *
     * @param value null to delete
     */
    CompletableFuture<Void> put(String key, @Nullable V value);

    /**
     * Says who is told, on any thread, of each key that another member has changed since the load. It gets the value when
     * it asks, which it should do under the lock that it holds for a put.
     */
    default void follow(BiConsumer<String, Supplier<Optional<V>>> follower) {}

    /** As {@link #put}, for what has only grown old. Any change that another member has made outranks it, however early. */
    default CompletableFuture<Void> putExpired(String key, @Nullable V value) {
        return put(key, value);
    }

    /** Makes a change while no other member makes one that concerns these keys. What it throws may come as a failure. */
    default <T> CompletableFuture<T> withLock(Collection<String> keys, Supplier<CompletableFuture<T>> change) {
        return change.get();
    }

    /** One that keeps nothing. */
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

package org.mcptt.server.state;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Values by key, which are read once at the start and from then on only written. */
public interface Table<V> {
    Map<String, V> load();

    /**
     * Never blocks, and keeps the order of calls. Completes, on any thread, once the value is on disk, or fails with the
     * {@code Refusal} for the client. A value whose write has failed is written later, unless it is replaced first.
     *
     * @param value null to delete
     */
    CompletableFuture<Void> put(String key, @Nullable V value);
}

package org.mcptt.server;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.support.Refusal;
import org.mcptt.server.support.Table;

/** An in-memory table. Writes complete immediately, unless a test stalls them. */
final class FakeTable<V> implements Table<V> {
    final Map<String, V> values = new HashMap<>();
    private final Deque<CompletableFuture<Void>> waiting = new ArrayDeque<>();
    private boolean slow;

    @Override
    public Map<String, V> load() {
        return values;
    }

    @Override
    public CompletableFuture<Void> put(String key, V value) {
        values.compute(key, (same, old) -> value);
        if (!slow) {
            return CompletableFuture.completedFuture(null);
        }
        waiting.push(new CompletableFuture<>());
        return waiting.peek();
    }

    void stall() {
        slow = true;
    }

    void finish(boolean written) {
        slow = false;
        while (!waiting.isEmpty()) {
            CompletableFuture<Void> write = waiting.pop();
            var unused =
                    written ? write.complete(null) : write.completeExceptionally(Refusal.explained(500, "not stored"));
        }
    }
}

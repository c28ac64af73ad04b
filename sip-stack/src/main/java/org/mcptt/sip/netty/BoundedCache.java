package org.mcptt.sip.netty;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A small cache that is emptied when it is full. Thread-safe. Behind an IMS core nearly every message has the same
 * peer, so thousands of completed transactions can share one cached link.
 */
final class BoundedCache<K, V> {
    private static final int USUAL_MAX_ENTRIES = 256;

    private final Map<K, V> values = new ConcurrentHashMap<>();
    private final int maxEntries;

    BoundedCache() {
        this(USUAL_MAX_ENTRIES);
    }

    BoundedCache(int maxEntries) {
        this.maxEntries = maxEntries;
    }

    @Nullable
    V get(K key) {
        return values.get(key);
    }

    V put(K key, V value) {
        if (values.size() >= maxEntries) {
            values.clear();
        }
        values.put(key, value);
        return value;
    }
}

package org.mcptt.sip.netty;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What was made for the latest keys, for all threads. Behind a core nearly every message has the same peer, and thousands of
 * lingering transactions then share one link.
 */
final class Recent<K, V> {
    private static final int MOST = 256;

    private final Map<K, V> values = new ConcurrentHashMap<>();

    @Nullable
    V get(K key) {
        return values.get(key);
    }

    V keep(K key, V value) {
        if (values.size() >= MOST) {
            values.clear();
        }
        values.put(key, value);
        return value;
    }
}

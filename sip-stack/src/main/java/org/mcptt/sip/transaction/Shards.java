package org.mcptt.sip.transaction;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Maps each Call-ID to the thread that serves it: by its hash, unless it is pinned to a thread. Thread-safe. */
final class Shards {
    private final int count;
    private final Map<String, Pin> pinned = new ConcurrentHashMap<>();

    /** Pins are compared by identity, so that the expiry of an old pin does not remove a newer one. */
    private static final class Pin {
        final int shard;

        Pin(int shard) {
            this.shard = shard;
        }
    }

    Shards(int count) {
        this.count = count;
    }

    int of(String callId) {
        Pin pin = pinned.get(callId);
        return pin != null ? pin.shard : ((callId.hashCode() * 0x9E3779B9) >>> 8) % count;
    }

    void pin(String callId, int shard) {
        pinned.put(callId, new Pin(shard));
    }

    @Nullable
    Object pinOf(String callId) {
        return pinned.get(callId);
    }

    void unpin(String callId, Object pin) {
        pinned.remove(callId, pin);
    }
}

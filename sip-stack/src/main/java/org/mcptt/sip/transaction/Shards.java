package org.mcptt.sip.transaction;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Which thread has which Call-ID. For all threads. */
final class Shards {
    private final int count;
    private final Map<String, Pin> pinned = new ConcurrentHashMap<>();

    /** Known by its identity, so that a dialog that leaves and comes back keeps its second pin. */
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

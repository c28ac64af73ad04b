package org.mcptt.floor.relay;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;

/** The packet counters that all relays share. Thread-safe. */
public final class RelayCounters {
    private final LongAdder relayed = new LongAdder();
    private final Map<DropCause, LongAdder> dropped = new EnumMap<>(DropCause.class);

    public RelayCounters() {
        for (DropCause cause : DropCause.values()) {
            dropped.put(cause, new LongAdder());
        }
    }

    /** Returns how many packets were forwarded: RTP, RTCP, and the floor control messages of transparent relays. */
    public long relayed() {
        return relayed.sum();
    }

    public long dropped(DropCause cause) {
        return adder(cause).sum();
    }

    /** Returns how many packets were dropped for any cause. */
    public long dropped() {
        return dropped.values().stream().mapToLong(LongAdder::sum).sum();
    }

    void countRelayed() {
        relayed.increment();
    }

    void countDropped(DropCause cause) {
        adder(cause).increment();
    }

    private LongAdder adder(DropCause cause) {
        return requireNonNull(dropped.get(cause));
    }
}

package org.mcptt.floor.relay;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;

/** Packet counts, shared by all relays and readable from any thread. */
public final class RelayCounters {
    private final LongAdder relayed = new LongAdder();
    private final Map<DropCause, LongAdder> dropped = new EnumMap<>(DropCause.class);

    public RelayCounters() {
        for (DropCause cause : DropCause.values()) {
            dropped.put(cause, new LongAdder());
        }
    }

    /** Packets passed from one party to the other: RTP, RTCP, and the floor messages of a transparent relay. */
    public long relayed() {
        return relayed.sum();
    }

    public long dropped(DropCause cause) {
        return adder(cause).sum();
    }

    /** For all causes together. */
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

package org.mcptt.server.identity.registry;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Iterator;
import java.util.function.BooleanSupplier;
import org.mcptt.sip.time.Scheduler;

/**
 * Periodically removes expired registrations and settings. It works in small steps, because its thread also relays
 * speech. The sweep only frees space: the registry never returns anything that has expired.
 */
public final class ExpirySweeper {
    private static final int STEP = 200;
    private static final Duration BETWEEN_STEPS = Duration.ofMillis(2);
    private static final Duration BETWEEN_SWEEPS = Duration.ofSeconds(30);

    private final Registry registry;
    private final Scheduler thread;
    private final BooleanSupplier isLeader;
    private Iterator<RegistrationRecord> remaining = Collections.emptyIterator();

    private ExpirySweeper(Registry registry, Scheduler thread, BooleanSupplier isLeader) {
        this.registry = registry;
        this.thread = thread;
        this.isLeader = isLeader;
    }

    /** Starts sweeping. In a cluster, only the leader sweeps, and its changes are replicated to the others. */
    public static void start(Registry registry, Scheduler thread, BooleanSupplier isLeader) {
        thread.execute(new ExpirySweeper(registry, thread, isLeader)::step);
    }

    private void step() {
        try {
            if (!remaining.hasNext() && isLeader.getAsBoolean()) {
                remaining = registry.all();
            }
            Instant now = thread.now();
            for (int i = 0; i < STEP && remaining.hasNext(); i++) {
                registry.sweep(remaining.next(), now);
            }
        } finally {
            thread.schedule(remaining.hasNext() ? BETWEEN_STEPS : BETWEEN_SWEEPS, this::step);
        }
    }
}

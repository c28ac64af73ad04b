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
    private final BooleanSupplier leads;
    private Iterator<RegistrationRecord> rest = Collections.emptyIterator();

    private ExpirySweeper(Registry registry, Scheduler thread, BooleanSupplier leads) {
        this.registry = registry;
        this.thread = thread;
        this.leads = leads;
    }

    /** Starts sweeping. In a cluster, only the leader sweeps, and its changes are replicated to the others. */
    public static void start(Registry registry, Scheduler thread, BooleanSupplier leads) {
        thread.execute(new ExpirySweeper(registry, thread, leads)::step);
    }

    private void step() {
        try {
            if (!rest.hasNext() && leads.getAsBoolean()) {
                rest = registry.all();
            }
            Instant now = thread.now();
            for (int i = 0; i < STEP && rest.hasNext(); i++) {
                registry.sweep(rest.next(), now);
            }
        } finally {
            thread.schedule(rest.hasNext() ? BETWEEN_STEPS : BETWEEN_SWEEPS, this::step);
        }
    }
}

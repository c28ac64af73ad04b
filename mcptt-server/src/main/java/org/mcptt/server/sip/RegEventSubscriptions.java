package org.mcptt.server.sip;

import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.identity.registry.RegEventMode;
import org.mcptt.server.identity.registry.Registrar;
import org.mcptt.server.identity.registry.RegistrationRecord;
import org.mcptt.server.identity.registry.Registry;
import org.mcptt.server.identity.trust.ImsCore;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transaction.SipEndpoint;

/**
 * This member's subscriptions to the core's reg event, one for each implicit registration set (TS 24.229 5.7.1.1). They
 * are neither stored nor replicated, because a new subscription begins with the full state. Thread-safe.
 */
public final class RegEventSubscriptions {
    /** Lets a cluster form, so that only its leader subscribes for the stored registrations. */
    private static final Duration RESUME_AFTER = Duration.ofSeconds(2);

    /** Resuming sends 200 SUBSCRIBE requests a second, so that it does not overload the core. */
    private static final Duration RESUME_INTERVAL = Duration.ofMillis(5);

    /** What every subscription needs. {@code identity} is our public service identity. */
    record Context(String identity, ImsCore core, Registry registry, Registrar registrar, UserDirectory directory) {}

    private final Optional<Context> context;
    private final RegEventMode mode;
    private final Map<String, RegEventSubscription> byIdentity = new ConcurrentHashMap<>();
    private volatile boolean closed;

    /** Without a core, {@code mode} must be {@link RegEventMode#NEVER}. */
    public RegEventSubscriptions(
            String identity,
            Optional<ImsCore> core,
            RegEventMode mode,
            Registry registry,
            Registrar registrar,
            UserDirectory directory) {
        this.context = core.map(ours -> new Context(identity, ours, registry, registrar, directory));
        this.mode = mode;
    }

    /** Subscribes for the registrations that were stored before this member started. */
    public void resume(List<SipEndpoint> endpoints, BooleanSupplier isLeader) {
        List<String> stored = context.map(all -> all.registry().identitiesWhere(mode::appliesTo))
                .orElse(List.of());
        if (!stored.isEmpty()) {
            Scheduler thread = endpoints.get(0).scheduler();
            thread.execute(() -> thread.schedule(RESUME_AFTER, () -> {
                if (isLeader.getAsBoolean()) {
                    resumeNext(stored.iterator(), endpoints);
                }
            }));
        }
    }

    private void resumeNext(Iterator<String> remaining, List<SipEndpoint> endpoints) {
        Scheduler thread = endpoints.get(0).scheduler();
        if (remaining.hasNext() && !closed) {
            String identity = remaining.next();
            registered(
                    context.orElseThrow().registry().recordOf(identity, thread.now()),
                    endpoints.get(Math.floorMod(identity.hashCode(), endpoints.size())));
            thread.schedule(RESUME_INTERVAL, () -> resumeNext(remaining, endpoints));
        }
    }

    /** Starts, keeps or ends the subscription of a record that a REGISTER has changed. */
    void registered(RegistrationRecord record, SipEndpoint endpoint) {
        RegEventSubscription subscription =
                mode.appliesTo(record) && !closed ? of(record, endpoint) : byIdentity.get(record.publicIdentity());
        if (subscription != null) {
            subscription.registered();
        }
    }

    /**
     * Handles a deregistration that names no contact. Returns true if the reg event is to tell which contacts it means,
     * and false if the caller should remove them all.
     */
    boolean verifiesDeregistration(RegistrationRecord record, SipEndpoint endpoint) {
        return mode.appliesTo(record) && !closed && of(record, endpoint).verifiesDeregistration(record);
    }

    private RegEventSubscription of(RegistrationRecord record, SipEndpoint endpoint) {
        return byIdentity.computeIfAbsent(
                record.publicIdentity(),
                identity -> new RegEventSubscription(
                        context.orElseThrow(), endpoint, record, ended -> byIdentity.remove(identity, ended)));
    }

    /** Ends every subscription. */
    public void close() {
        closed = true;
        byIdentity.values().forEach(RegEventSubscription::close);
    }
}

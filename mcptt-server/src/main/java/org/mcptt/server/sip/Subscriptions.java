package org.mcptt.server.sip;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.cluster.Recoverable;
import org.mcptt.server.cluster.Replication;
import org.mcptt.server.identity.registry.Registry;
import org.mcptt.server.identity.trust.RequestOrigin;
import org.mcptt.server.sip.flow.RemoteParties;
import org.mcptt.server.sip.flow.RemoteParty;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.dialog.Dialog;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.dialog.Subscription;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transaction.SipStack;
import org.mcptt.sip.transport.ListeningPoint;

/**
 * Holds the SIP subscriptions to one event package, notifies them of changes, and replicates them for failover. Each
 * has a subscriber and a subject, which is the resource that it watches. Thread-safe.
 */
public final class Subscriptions {

    /**
     * A client that restarts abandons its subscriptions, and these never expire. Beyond this limit, a user's oldest
     * subscription is therefore terminated.
     */
    private static final int MAX_PER_USER = 16;

    /** The replicated state of a subscription, from which another member can resume it. */
    @WireName("SubscriptionsState")
    record State(String subscriber, String subject, Subscription.State subscription) {}

    /**
     * Holds the {@link Subscriptions} of every event package, and passes each subscription that is taken over from
     * another member to the right one.
     */
    public static final class EventPackages {

        private final Map<String, Subscriptions> byEvent = new HashMap<>();
        private final String identity;
        private final RemoteParties parties;
        private final Registry registry;
        private final Replication replication;
        private final Supplier<Instant> clock;

        /** {@code identity} is our public service identity. */
        public EventPackages(
                String identity,
                SipStack stack,
                RemoteParties parties,
                Registry registry,
                Replication replication,
                Supplier<Instant> clock) {
            this.identity = identity;
            this.parties = parties;
            this.registry = registry;
            this.replication = replication;
            this.clock = clock;
            replication.onTakeover(State.class, state -> {
                Dialog dialog = state.subscription().dialog();
                SipEndpoint endpoint = stack.endpointOf(dialog.callId());
                LocalParty local = notifier(
                                endpoint.localFor(dialog.flow().hop()),
                                parties.resumed(dialog, state.subscriber(), null, endpoint.scheduler()))
                        .asserting(identity);
                Subscriptions subscriptions = requireNonNull(byEvent.get(
                        EventPackageDispatcher.nameIn(state.subscription().event())));
                return CompletableFuture.runAsync(
                        () -> subscriptions.resume(endpoint, state, local), endpoint.scheduler());
            });
        }

        /** Adds an event package. {@code document} returns the NOTIFY body with the current state of a subject. */
        public Subscriptions add(String event, Function<String, Body> document) {
            Subscriptions added = new Subscriptions(this, document);
            byEvent.put(event, added);
            return added;
        }
    }

    private final Map<String, List<Subscription>> bySubscriber = new ConcurrentHashMap<>();
    private final Map<String, List<Subscription>> bySubject = new ConcurrentHashMap<>();
    private final RemoteParties parties;
    private final Replication replication;
    private final Function<String, Body> document;
    private final String identity;

    /** Watches the registry, so that a user's subscriptions end when the user has no authorised device left. */
    private Subscriptions(EventPackages all, Function<String, Body> document) {
        this.parties = all.parties;
        this.replication = all.replication;
        this.document = document;
        this.identity = all.identity;
        all.registry.watch(userId -> {
            if (all.registry.devices(userId, all.clock.get()).isEmpty()) {
                bySubscriber
                        .getOrDefault(userId, List.of())
                        .forEach(subscription -> subscription.terminate("noresource"));
            }
        });
    }

    /** Returns our side of the dialog that this SUBSCRIBE creates. */
    public LocalParty notifier(ServerTransaction transaction, RequestOrigin origin) {
        return notifier(transaction.source().local(), RemoteParties.fixed(origin.trusts()))
                .asserting(identity);
    }

    private static LocalParty notifier(ListeningPoint point, RemoteParty subscriber) {
        return subscriber.localParty("<" + point.uri("") + ">");
    }

    public void accept(ServerTransaction transaction, RequestOrigin origin, String subscriber, String subject) {
        ActiveSubscription active = new ActiveSubscription(subscriber, subject);
        LocalParty local = notifier(transaction.source().local(), parties.sender(transaction, origin, subscriber))
                .asserting(identity);
        Subscription subscription = new Subscription(transaction, local, () -> document.apply(subject), active::ended);
        if (transaction.request().expires().orElse(1L) > 0) {
            active.register(subscription, transaction.endpoint().scheduler());
        }
        subscription.accept(transaction);
    }

    private void resume(SipEndpoint endpoint, State state, LocalParty local) {
        ActiveSubscription active = new ActiveSubscription(state.subscriber(), state.subject());
        Subscription subscription = new Subscription(
                endpoint, state.subscription(), local, () -> document.apply(state.subject()), active::ended);
        active.register(subscription, endpoint.scheduler());
        subscription.resume();
    }

    /** Notifies the subscribers that the subject's state has changed. May be called from any thread. */
    public void changed(String subject) {
        bySubject.getOrDefault(subject, List.of()).forEach(Subscription::changed);
    }

    void mayHaveChanged(String subject) {
        bySubject.getOrDefault(subject, List.of()).forEach(Subscription::mayHaveChanged);
    }

    private static List<Subscription> add(
            Map<String, List<Subscription>> index, String key, Subscription subscription) {
        return index.merge(
                key,
                List.of(subscription),
                (old, one) -> Stream.concat(old.stream(), one.stream()).toList());
    }

    private static void remove(Map<String, List<Subscription>> index, String key, Subscription subscription) {
        index.computeIfPresent(key, (id, all) -> {
            List<Subscription> left =
                    all.stream().filter(other -> !other.equals(subscription)).toList();
            return left.isEmpty() ? null : left;
        });
    }

    /** Keeps one subscription in the two indexes, and replicated, until it ends. */
    private final class ActiveSubscription implements Recoverable {

        private final String subscriber;
        private final String subject;
        private @Nullable Subscription subscription;
        private Replication.Handle replica = Replication.Handle.NONE;

        ActiveSubscription(String subscriber, String subject) {
            this.subscriber = subscriber;
            this.subject = subject;
        }

        void register(Subscription added, Scheduler owner) {
            subscription = added;
            replica = replication.replicate(added.state().dialog().localTag(), owner, this);
            added.onStateChanged(replica::changed);
            add(bySubject, subject, added);
            List<Subscription> all = add(bySubscriber, subscriber, added);
            all.subList(0, Math.max(0, all.size() - MAX_PER_USER)).forEach(oldest -> oldest.terminate("rejected"));
        }

        void ended(Subscription terminated) {
            replica.ended();
            remove(bySubscriber, subscriber, terminated);
            remove(bySubject, subject, terminated);
        }

        @Override
        public TakeoverPriority takeoverPriority() {
            return TakeoverPriority.SUBSCRIPTION;
        }

        @Override
        public Snapshot snapshot() {
            Subscription.State state = requireNonNull(subscription).state();
            return new Snapshot(List.of(), state.dialog().flow().hop(), new State(subscriber, subject, state));
        }

        @Override
        public boolean isSettled() {
            return true;
        }

        @Override
        public Runnable relinquish() {
            requireNonNull(subscription).letGo();
            return () -> {};
        }
    }
}

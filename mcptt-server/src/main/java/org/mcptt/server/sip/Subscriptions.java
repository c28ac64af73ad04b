package org.mcptt.server.sip;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.cluster.Recoverable;
import org.mcptt.server.cluster.Replication;
import org.mcptt.server.identity.registry.Registry;
import org.mcptt.server.identity.trust.RequestOrigin;
import org.mcptt.server.identity.trust.TrustPolicy;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.dialog.Dialog;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.dialog.Subscription;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transaction.SipStack;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.ListeningPoint;

/** The subscriptions to one event package, for all threads. */
public final class Subscriptions {

    /** Clients that restart leave their subscriptions behind, and these never expire. */
    private static final int MAX_PER_USER = 16;

    /** A subscription as plain data. */
    @WireName("SubscriptionsState")
    record State(String subscriber, String subject, Subscription.State subscription) {}

    /** All packages' subscriptions that another member had come through here. */
    public static final class EventPackages {

        private final Map<String, Subscriptions> byEvent = new HashMap<>();
        private final Registry registry;
        private final Replication replication;
        private final Supplier<Instant> clock;

        public EventPackages(
                SipStack stack,
                TrustPolicy trust,
                Registry registry,
                Replication replication,
                Supplier<Instant> clock) {
            this.registry = registry;
            this.replication = replication;
            this.clock = clock;
            replication.onTakeover(State.class, state -> {
                Dialog dialog = state.subscription().dialog();
                SipEndpoint endpoint = stack.endpointOf(dialog.callId());
                Hop hop = dialog.flow().hop();
                LocalParty local = notifier(endpoint.localFor(hop), trust.inDialogWith(state.subscriber(), hop));
                Subscriptions those = requireNonNull(byEvent.get(
                        EventPackageDispatcher.nameIn(state.subscription().event())));
                return CompletableFuture.runAsync(() -> those.resume(endpoint, state, local), endpoint.scheduler());
            });
        }

        /** With {@code document} giving the state of a subject. */
        public Subscriptions add(String event, Function<String, Body> document) {
            Subscriptions added = new Subscriptions(this, document);
            byEvent.put(event, added);
            return added;
        }
    }

    private final Map<String, List<Subscription>> bySubscriber = new ConcurrentHashMap<>();
    private final Map<String, List<Subscription>> bySubject = new ConcurrentHashMap<>();
    private final Replication replication;
    private final Function<String, Body> document;

    /** A user's subscriptions end with the user's authorisation. */
    private Subscriptions(EventPackages all, Function<String, Body> document) {
        this.replication = all.replication;
        this.document = document;
        all.registry.watch(userId -> {
            if (all.registry.devices(userId, all.clock.get()).isEmpty()) {
                bySubscriber
                        .getOrDefault(userId, List.of())
                        .forEach(subscription -> subscription.terminate("noresource"));
            }
        });
    }

    public static LocalParty notifier(ServerTransaction transaction, RequestOrigin origin) {
        return notifier(transaction.source().local(), origin.trusts());
    }

    private static LocalParty notifier(ListeningPoint point, Predicate<Link> trusts) {
        return new LocalParty("<" + point.uri("") + ">", trusts);
    }

    public void accept(ServerTransaction transaction, RequestOrigin origin, String subscriber, String subject) {
        ActiveSubscription active = new ActiveSubscription(subscriber, subject);
        Subscription subscription = new Subscription(
                transaction, notifier(transaction, origin), () -> document.apply(subject), active::ended);
        if (transaction.request().expires().orElse(1L) > 0) {
            active.keep(subscription, transaction.endpoint().scheduler());
        }
        subscription.accept(transaction);
    }

    private void resume(SipEndpoint endpoint, State state, LocalParty local) {
        ActiveSubscription active = new ActiveSubscription(state.subscriber(), state.subject());
        Subscription subscription = new Subscription(
                endpoint, state.subscription(), local, () -> document.apply(state.subject()), active::ended);
        active.keep(subscription, endpoint.scheduler());
        subscription.resume();
    }

    /** From any thread. */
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

    /** One subscription's place in the indexes and in custody. */
    private final class ActiveSubscription implements Recoverable {

        private final String subscriber;
        private final String subject;
        private @Nullable Subscription subscription;
        private Replication.Handle replica = Replication.Handle.NONE;

        ActiveSubscription(String subscriber, String subject) {
            this.subscriber = subscriber;
            this.subject = subject;
        }

        void keep(Subscription kept, Scheduler owner) {
            subscription = kept;
            replica = replication.replicate(kept.state().dialog().localTag(), owner, this);
            kept.onStateChanged(replica::changed);
            add(bySubject, subject, kept);
            List<Subscription> all = add(bySubscriber, subscriber, kept);
            all.subList(0, Math.max(0, all.size() - MAX_PER_USER)).forEach(oldest -> oldest.terminate("rejected"));
        }

        void ended(Subscription gone) {
            replica.ended();
            remove(bySubscriber, subscriber, gone);
            remove(bySubject, subject, gone);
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

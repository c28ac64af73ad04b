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
import org.mcptt.server.member.Charge;
import org.mcptt.server.member.Custody;
import org.mcptt.server.registry.Registry;
import org.mcptt.server.state.WireName;
import org.mcptt.server.trust.Origin;
import org.mcptt.server.trust.Trust;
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
    private static final int MOST_PER_USER = 16;

    /** A subscription as plain data. */
    @WireName("SubscriptionsState")
    record State(String subscriber, String subject, Subscription.State subscription) {}

    /** All packages' subscriptions that another member had come through here. */
    public static final class Packages {

        private final Map<String, Subscriptions> byEvent = new HashMap<>();
        private final Registry registry;
        private final Custody custody;
        private final Supplier<Instant> clock;

        public Packages(SipStack stack, Trust trust, Registry registry, Custody custody, Supplier<Instant> clock) {
            this.registry = registry;
            this.custody = custody;
            this.clock = clock;
            custody.resumes(State.class, state -> {
                Dialog dialog = state.subscription().dialog();
                SipEndpoint endpoint = stack.endpointOf(dialog.callId());
                Hop hop = dialog.flow().hop();
                LocalParty local = notifier(endpoint.localFor(hop), trust.inDialogWith(state.subscriber(), hop));
                Subscriptions those = requireNonNull(
                        byEvent.get(ByEvent.nameIn(state.subscription().event())));
                return CompletableFuture.runAsync(() -> those.resume(endpoint, state, local), endpoint.scheduler());
            });
        }

        /** With {@code document} giving the state of a subject. */
        Subscriptions add(String event, Function<String, Body> document) {
            Subscriptions added = new Subscriptions(this, document);
            byEvent.put(event, added);
            return added;
        }
    }

    private final Map<String, List<Subscription>> bySubscriber = new ConcurrentHashMap<>();
    private final Map<String, List<Subscription>> bySubject = new ConcurrentHashMap<>();
    private final Custody custody;
    private final Function<String, Body> document;

    /** A user's subscriptions end with the user's authorisation. */
    private Subscriptions(Packages all, Function<String, Body> document) {
        this.custody = all.custody;
        this.document = document;
        all.registry.watch(userId -> {
            if (all.registry.devices(userId, all.clock.get()).isEmpty()) {
                bySubscriber
                        .getOrDefault(userId, List.of())
                        .forEach(subscription -> subscription.terminate("noresource"));
            }
        });
    }

    static LocalParty notifier(ServerTransaction transaction, Origin origin) {
        return notifier(transaction.source().local(), origin.trusts());
    }

    private static LocalParty notifier(ListeningPoint point, Predicate<Link> trusts) {
        return new LocalParty("<" + point.uri("") + ">", trusts);
    }

    void accept(ServerTransaction transaction, Origin origin, String subscriber, String subject) {
        Served served = new Served(subscriber, subject);
        Subscription subscription = new Subscription(
                transaction, notifier(transaction, origin), () -> document.apply(subject), served::ended);
        if (transaction.request().expires().orElse(1L) > 0) {
            served.keep(subscription, transaction.endpoint().scheduler());
        }
        subscription.accept(transaction);
    }

    private void resume(SipEndpoint endpoint, State state, LocalParty local) {
        Served served = new Served(state.subscriber(), state.subject());
        Subscription subscription = new Subscription(
                endpoint, state.subscription(), local, () -> document.apply(state.subject()), served::ended);
        served.keep(subscription, endpoint.scheduler());
        subscription.resume();
    }

    /** From any thread. */
    void changed(String subject) {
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
    private final class Served implements Charge {

        private final String subscriber;
        private final String subject;
        private @Nullable Subscription subscription;
        private Custody.Hold hold = Custody.Hold.NONE;

        Served(String subscriber, String subject) {
            this.subscriber = subscriber;
            this.subject = subject;
        }

        void keep(Subscription kept, Scheduler owner) {
            subscription = kept;
            hold = custody.hold(kept.state().dialog().localTag(), owner, this);
            kept.onStateChanged(hold::changed);
            add(bySubject, subject, kept);
            List<Subscription> all = add(bySubscriber, subscriber, kept);
            all.subList(0, Math.max(0, all.size() - MOST_PER_USER)).forEach(oldest -> oldest.terminate("rejected"));
        }

        void ended(Subscription gone) {
            hold.ended();
            remove(bySubscriber, subscriber, gone);
            remove(bySubject, subject, gone);
        }

        @Override
        public Rank rank() {
            return Rank.SUBSCRIPTION;
        }

        @Override
        public Description describe() {
            Subscription.State state = requireNonNull(subscription).state();
            return new Description(List.of(), state.dialog().flow().hop(), new State(subscriber, subject, state));
        }

        @Override
        public boolean isSettled() {
            return true;
        }

        @Override
        public Runnable letGo() {
            requireNonNull(subscription).letGo();
            return () -> {};
        }
    }
}

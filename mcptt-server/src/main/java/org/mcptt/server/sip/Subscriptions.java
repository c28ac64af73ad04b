package org.mcptt.server.sip;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.mcptt.server.registry.Registry;
import org.mcptt.server.trust.Origin;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.dialog.Subscription;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.transaction.ServerTransaction;

/** The subscriptions to one event package, for all threads. */
final class Subscriptions {
    /** Clients that restart leave their subscriptions behind, and these never expire. */
    private static final int MOST_PER_USER = 16;

    private final Map<String, List<Subscription>> bySubscriber = new ConcurrentHashMap<>();
    private final Map<String, List<Subscription>> bySubject = new ConcurrentHashMap<>();

    /** A user's subscriptions end with the user's authorisation. */
    Subscriptions(Registry registry, Supplier<Instant> clock) {
        registry.watch(userId -> {
            if (registry.devices(userId, clock.get()).isEmpty()) {
                bySubscriber
                        .getOrDefault(userId, List.of())
                        .forEach(subscription -> subscription.terminate("noresource"));
            }
        });
    }

    static LocalParty notifier(ServerTransaction transaction, Origin origin) {
        return new LocalParty("<" + transaction.source().local().uri("") + ">", origin.trusts());
    }

    void accept(ServerTransaction transaction, Origin origin, String subscriber, String subject, Supplier<Body> state) {
        Subscription subscription = new Subscription(transaction, notifier(transaction, origin), state, ended -> {
            remove(bySubscriber, subscriber, ended);
            remove(bySubject, subject, ended);
        });
        if (transaction.request().expires().orElse(1L) > 0) {
            add(bySubject, subject, subscription);
            List<Subscription> all = add(bySubscriber, subscriber, subscription);
            all.subList(0, Math.max(0, all.size() - MOST_PER_USER)).forEach(oldest -> oldest.terminate("rejected"));
        }
        subscription.accept(transaction);
    }

    /** From any thread. */
    void changed(String subject) {
        bySubject.getOrDefault(subject, List.of()).forEach(Subscription::changed);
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
}

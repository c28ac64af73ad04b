package org.mcptt.server.sip;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.registry.Device;
import org.mcptt.server.registry.Registry;
import org.mcptt.server.trust.Origin;
import org.mcptt.server.trust.Trust;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.PocSettings;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.dialog.Subscription;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transaction.ServerTransaction;

/** SUBSCRIBE to the settings of a user's own clients (TS 24.379 7.3.6). */
public final class SubscribeHandler implements Consumer<ServerTransaction> {
    /** Clients that restart leave their subscriptions behind, and these never expire. */
    private static final int MOST_PER_USER = 16;

    private final Trust trust;
    private final Senders senders;
    private final Registry registry;
    private final Map<String, List<Subscription>> subscriptions = new ConcurrentHashMap<>();

    public SubscribeHandler(Trust trust, Senders senders, Registry registry, Supplier<Instant> clock) {
        this.trust = trust;
        this.senders = senders;
        this.registry = registry;
        registry.watch(userId -> subscriptions.getOrDefault(userId, List.of()).forEach(subscription -> {
            if (registry.devices(userId, clock.get()).isEmpty()) {
                subscription.terminate("noresource");
            } else {
                subscription.changed();
            }
        }));
    }

    @Override
    public void accept(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        Serving.requireSettingsEvent(request);
        Scheduler clock = transaction.endpoint().scheduler();
        Origin.Client client = trust.client(request, transaction.source(), clock.now());
        McpttInfo info = Serving.plainInfo(Bodies.of(request));
        String userId = senders.user(client, info, clock.now()).id();
        if (Serving.identity(info, McpttInfo.Element.REQUEST_URI)
                .filter(named -> !named.equals(userId))
                .isPresent()) {
            throw Refusal.explained(403, "mcptt-request-uri names another user");
        }
        boolean lasting = request.expires().orElse(1L) > 0;
        Subscription subscription = new Subscription(
                transaction,
                new LocalParty("<" + transaction.source().local().uri("") + ">", client.trusts()),
                () -> settingsOf(userId, clock.now()),
                ended -> subscriptions.computeIfPresent(userId, (id, all) -> {
                    List<Subscription> left =
                            all.stream().filter(other -> !other.equals(ended)).toList();
                    return left.isEmpty() ? null : left;
                }));
        if (lasting) {
            List<Subscription> all = subscriptions.merge(
                    userId,
                    List.of(subscription),
                    (old, one) -> Stream.concat(old.stream(), one.stream()).toList());
            all.subList(0, Math.max(0, all.size() - MOST_PER_USER)).forEach(oldest -> oldest.terminate("rejected"));
        }
        subscription.accept(transaction);
    }

    private Body settingsOf(String userId, Instant now) {
        return new PocSettings(registry.devices(userId, now).stream()
                        .map(Device::binding)
                        .map(binding -> new PocSettings.Entity(
                                binding.clientId().isEmpty() ? binding.publicIdentity() : binding.clientId(),
                                binding.answerMode().orElse(null)))
                        .toList())
                .toBody();
    }
}

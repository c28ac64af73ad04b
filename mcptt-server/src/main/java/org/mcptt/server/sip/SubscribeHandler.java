package org.mcptt.server.sip;

import java.time.Instant;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.mcptt.server.registry.Device;
import org.mcptt.server.registry.Registry;
import org.mcptt.server.trust.Origin;
import org.mcptt.server.trust.Trust;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.PocSettings;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transaction.ServerTransaction;

/** SUBSCRIBE to the settings of a user's own clients (TS 24.379 7.3.6). */
public final class SubscribeHandler implements Consumer<ServerTransaction> {
    private final Trust trust;
    private final Senders senders;
    private final Registry registry;
    private final Subscriptions subscriptions;

    public SubscribeHandler(
            Trust trust, Senders senders, Registry registry, Subscriptions.Packages packages, Supplier<Instant> clock) {
        this.trust = trust;
        this.senders = senders;
        this.registry = registry;
        this.subscriptions = packages.add(PocSettings.EVENT, userId -> settingsOf(userId, clock.get()));
        registry.watch(subscriptions::mayHaveChanged);
    }

    @Override
    public void accept(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        Scheduler clock = transaction.endpoint().scheduler();
        Origin.Client client = trust.client(request, transaction.source(), clock.now());
        McpttInfo info = Serving.plainInfo(Bodies.of(request));
        String userId = senders.of(client, info, clock.now()).user().id();
        Serving.requireOwn(info, userId);
        subscriptions.accept(transaction, client, userId, userId);
    }

    private Body settingsOf(String userId, Instant now) {
        return new PocSettings(registry.devices(userId, now).stream()
                        .map(Device::binding)
                        .map(binding -> new PocSettings.Entity(
                                binding.name(), binding.answerMode().orElse(null)))
                        .toList())
                .toBody();
    }
}

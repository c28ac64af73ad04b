package org.mcptt.server.sip;

import java.time.Instant;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.mcptt.server.identity.registry.Device;
import org.mcptt.server.identity.registry.Registry;
import org.mcptt.server.identity.trust.RequestOrigin;
import org.mcptt.server.identity.trust.TrustPolicy;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.PocSettings;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transaction.ServerTransaction;

/** Handles a SUBSCRIBE by which a user follows the service settings of the user's own clients (TS 24.379 7.3.6). */
public final class SettingsSubscribeHandler implements Consumer<ServerTransaction> {
    private final TrustPolicy trust;
    private final SenderResolver senders;
    private final Registry registry;
    private final Subscriptions subscriptions;

    public SettingsSubscribeHandler(
            TrustPolicy trust,
            SenderResolver senders,
            Registry registry,
            Subscriptions.EventPackages packages,
            Supplier<Instant> clock) {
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
        RequestOrigin.Client client = trust.client(request, transaction.source(), clock.now());
        McpttInfo info = Requests.plainInfo(Bodies.of(request));
        String userId = senders.resolve(client, info, clock.now()).user().id();
        Requests.requireOwn(info, userId);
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

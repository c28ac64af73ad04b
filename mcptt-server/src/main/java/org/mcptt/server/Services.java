package org.mcptt.server;

import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import org.mcptt.server.admin.Drain;
import org.mcptt.server.call.ActiveCallIndex;
import org.mcptt.server.call.message.MessageService;
import org.mcptt.server.call.setup.CallService;
import org.mcptt.server.call.setup.Router;
import org.mcptt.server.cluster.ClusterPeers;
import org.mcptt.server.config.Config;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.identity.registry.Registry;
import org.mcptt.server.service.alias.AliasActivations;
import org.mcptt.server.service.alias.AliasResolver;
import org.mcptt.server.service.alias.AliasService;
import org.mcptt.server.service.callback.CallBackService;
import org.mcptt.server.service.callback.RemoteCallService;
import org.mcptt.server.service.charging.ChargingService;
import org.mcptt.server.service.emergency.EmergencyService;
import org.mcptt.server.service.firsttoanswer.FirstToAnswerService;
import org.mcptt.server.service.forwarding.Forwarder;
import org.mcptt.server.service.forwarding.ForwardingRequests;
import org.mcptt.server.service.forwarding.ForwardingService;
import org.mcptt.server.service.forwarding.ForwardingSettings;
import org.mcptt.server.service.forwarding.SettingsRequests;
import org.mcptt.server.service.transfer.TransferRequests;
import org.mcptt.server.service.transfer.TransferService;

/**
 * Creates the supplementary services (functional alias, first-to-answer, emergency, transfer, forwarding, charging,
 * call-back and remotely initiated call), connects them to each other, and fixes the order in which they run.
 */
final class Services {
    final AliasActivations activations;
    final AliasResolver aliases;
    final ForwardingSettings forwarding;

    /**
     * The services that take part in calls. Each wraps those after it, so the order matters: an alias is resolved to
     * the callees of a first-to-answer call, and the later services then see one call for each callee.
     */
    final List<CallService> callServices;

    /** The services that handle MESSAGE requests. */
    final List<MessageService> messageServices;

    Services(
            Config config,
            Tables tables,
            Registry registry,
            Router router,
            ActiveCallIndex activeCalls,
            Drain drain,
            ClusterPeers peers,
            Supplier<Instant> clock) {
        UserDirectory directory = config.directory();
        forwarding = new ForwardingSettings(tables.forwarding());
        activations = new AliasActivations(directory, registry, tables.holders(), peers, clock);
        aliases = new AliasResolver(directory, activations, activeCalls, router);
        TransferRequests transfers = new TransferRequests(activeCalls, router, aliases, peers);
        Forwarder forwarder =
                new Forwarder(config.forwarding(), config.calls().maxForwardings(), router, aliases, peers);
        ForwardingService forwardings = new ForwardingService(
                forwarder, forwarding, router, config.calls().ringTimeout());
        callServices = List.of(
                new AliasService(directory, router, activations, aliases),
                new FirstToAnswerService(),
                new EmergencyService(
                        config.emergencyPriority(), config.normalPriority(), directory, activeCalls, activations),
                drain,
                new TransferService(transfers, activeCalls, aliases),
                forwardings,
                new ChargingService(config.sip().core().isPresent()));
        messageServices = List.of(
                transfers,
                new ForwardingRequests(forwardings, router, peers, config.domain()),
                new SettingsRequests(forwarding, router),
                new CallBackService(),
                new RemoteCallService());
    }
}

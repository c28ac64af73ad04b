package org.mcptt.server;

import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import org.mcptt.server.alias.Activations;
import org.mcptt.server.alias.AliasCalls;
import org.mcptt.server.alias.AliasResolver;
import org.mcptt.server.call.Occupancy;
import org.mcptt.server.callback.CallBack;
import org.mcptt.server.callback.RemoteCall;
import org.mcptt.server.config.Config;
import org.mcptt.server.emergency.Emergency;
import org.mcptt.server.firsttoanswer.FirstToAnswer;
import org.mcptt.server.forwarding.Forwarder;
import org.mcptt.server.forwarding.ForwardingCalls;
import org.mcptt.server.forwarding.ForwardingRequests;
import org.mcptt.server.forwarding.ForwardingSettings;
import org.mcptt.server.forwarding.SettingsRequests;
import org.mcptt.server.member.Members;
import org.mcptt.server.message.MessageService;
import org.mcptt.server.operator.Drain;
import org.mcptt.server.registry.Registry;
import org.mcptt.server.roles.Service;
import org.mcptt.server.routing.Router;
import org.mcptt.server.transfer.TransferCalls;
import org.mcptt.server.transfer.TransferRequests;
import org.mcptt.server.user.Directory;

/** The services of one server, joined to each other and to what they share. */
final class Services {
    final Activations activations;
    final AliasResolver aliases;
    final ForwardingSettings forwarding;

    /** The outermost first: an alias gives the callees of a first-to-answer call, and each of those is then one call. */
    final List<Service> ofCalls;

    final List<MessageService> ofMessages;

    Services(
            Config config,
            Tables tables,
            Registry registry,
            Router router,
            Occupancy occupancy,
            Drain drain,
            Members members,
            Supplier<Instant> clock) {
        Directory directory = config.directory();
        forwarding = new ForwardingSettings(tables.forwarding());
        activations = new Activations(directory, registry, tables.holders(), members, clock);
        aliases = new AliasResolver(directory, activations, occupancy, router);
        TransferRequests transfers = new TransferRequests(occupancy, router, aliases, members);
        Forwarder forwarder =
                new Forwarder(config.forwarding(), config.calls().maxForwardings(), router, aliases, members);
        ForwardingCalls forwardings = new ForwardingCalls(
                forwarder, forwarding, router, config.calls().ringTimeout());
        ofCalls = List.of(
                new AliasCalls(directory, router, activations, aliases),
                new FirstToAnswer(),
                new Emergency(config.emergencyPriority(), directory, occupancy, activations),
                drain,
                new TransferCalls(transfers, occupancy, aliases),
                forwardings);
        ofMessages = List.of(
                transfers,
                new ForwardingRequests(forwardings, router, members, config.domain()),
                new SettingsRequests(forwarding, router),
                new CallBack(),
                new RemoteCall());
    }
}

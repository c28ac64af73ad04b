package org.mcptt.server;

import java.time.Duration;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.mcptt.server.admin.Status;
import org.mcptt.server.call.CallRecord;
import org.mcptt.server.call.Calls;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Occupancy;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.config.Config;
import org.mcptt.server.config.SipSettings;
import org.mcptt.server.leg.Dialler;
import org.mcptt.server.media.MediaPlane;
import org.mcptt.server.registry.Registrar;
import org.mcptt.server.registry.Registry;
import org.mcptt.server.registry.Store;
import org.mcptt.server.roles.ControllingRole;
import org.mcptt.server.roles.OriginatingRole;
import org.mcptt.server.roles.TerminatingRole;
import org.mcptt.server.routing.Router;
import org.mcptt.server.sip.Dispatcher;
import org.mcptt.server.sip.InviteHandler;
import org.mcptt.server.sip.PublishHandler;
import org.mcptt.server.sip.RegisterHandler;
import org.mcptt.server.sip.Senders;
import org.mcptt.server.sip.SubscribeHandler;
import org.mcptt.server.token.TokenAuthoriser;
import org.mcptt.server.trust.Authoriser;
import org.mcptt.server.trust.Trust;
import org.mcptt.server.user.Directory;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipStack;
import org.mcptt.sip.transport.Network;

/** The whole service, on whatever network, clock and media plane it is given. */
final class Application implements AutoCloseable {
    private static final Duration SWEEP = Duration.ofSeconds(30);

    private final SipStack stack;
    private final MediaPlane media;
    private final Calls calls;
    private final Occupancy occupancy = new Occupancy();
    private final Registry registry = new Registry(Store.NONE);
    private final Authoriser authoriser;

    Application(
            Config config, Network network, List<Scheduler> threads, MediaPlane media, Consumer<CallRecord> records) {
        this.media = media;
        this.calls = new Calls(records);
        this.stack = new SipStack(network, threads, config.domain());
        Directory directory = config.directory();
        this.authoriser = config.tokens()
                .<Authoriser>map(policy -> new TokenAuthoriser(policy, directory))
                .orElseGet(() -> Authoriser.byListedIdentity(directory));

        SipSettings sip = config.sip();
        Scheduler first = threads.get(0);
        Trust trust = new Trust(config.domain(), sip.core(), config.partners(), directory);
        Senders senders = new Senders(registry, directory);
        Router router = new Router(directory, registry, config.partners());
        TerminatingRole terminating = new TerminatingRole(router, config.needsSetting());
        var roles = new InviteHandler.Roles(
                new OriginatingRole(config.media()), new ControllingRole(router, terminating), terminating);
        Dialler dialler = new Dialler(
                sip.identity(), sip.core(), occupancy, config.calls().maxPerUser(), config.media(), media);
        Map<String, Consumer<ServerTransaction>> methods = Map.of(
                "REGISTER", new RegisterHandler(trust, authoriser, new Registrar(registry)),
                "PUBLISH", new PublishHandler(trust, authoriser, registry),
                "SUBSCRIBE", new SubscribeHandler(trust, senders, registry, first::now),
                "INVITE",
                        new InviteHandler(
                                sip.identity(),
                                trust,
                                senders,
                                roles,
                                config.media(),
                                config.calls(),
                                occupancy,
                                dialler,
                                calls));
        stack.start(endpoint -> new Dispatcher(endpoint, trust, methods));
        first.execute(() -> sweep(first));
    }

    private void sweep(Scheduler thread) {
        thread.schedule(SWEEP, () -> sweep(thread));
        registry.sweep(thread.now());
    }

    /** From any thread. */
    Status status() {
        SipStack.Load load = stack.load();
        Map<Outcome, Long> outcomes = new EnumMap<>(Outcome.class);
        EnumSet.allOf(Outcome.class).forEach(outcome -> outcomes.put(outcome, calls.count(outcome)));
        return new Status(
                registry.boundUsers(),
                calls.inProgress(),
                occupancy.busyUsers(),
                load.dialogs(),
                load.transactions(),
                media.portsInUse(),
                outcomes,
                load.dropped(),
                media.packetsRelayed(),
                media.packetsDropped());
    }

    /** Ends every call. */
    @Override
    public void close() {
        calls.endAll(Ending.of(Outcome.ENDED, "the server is stopping").withReleaseReason("administrator-action"));
        authoriser.close();
    }
}

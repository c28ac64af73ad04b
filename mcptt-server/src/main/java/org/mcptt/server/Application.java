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
import org.mcptt.server.message.MessageRelay;
import org.mcptt.server.preestablished.ReferHandler;
import org.mcptt.server.preestablished.SessionHandler;
import org.mcptt.server.preestablished.Sessions;
import org.mcptt.server.registry.Registrar;
import org.mcptt.server.registry.Registry;
import org.mcptt.server.registry.Store;
import org.mcptt.server.roles.Roles;
import org.mcptt.server.routing.Router;
import org.mcptt.server.sip.AliasPublishHandler;
import org.mcptt.server.sip.AliasSubscribeHandler;
import org.mcptt.server.sip.ByEvent;
import org.mcptt.server.sip.Dispatcher;
import org.mcptt.server.sip.InviteHandler;
import org.mcptt.server.sip.MessageHandler;
import org.mcptt.server.sip.PublishHandler;
import org.mcptt.server.sip.RegisterHandler;
import org.mcptt.server.sip.Senders;
import org.mcptt.server.sip.SubscribeHandler;
import org.mcptt.server.sip.Switchboard;
import org.mcptt.server.token.TokenAuthoriser;
import org.mcptt.server.trust.Authoriser;
import org.mcptt.server.trust.Trust;
import org.mcptt.server.user.Directory;
import org.mcptt.sip.body.AliasPresence;
import org.mcptt.sip.body.PocSettings;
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
    private final Occupancy occupancy;
    private final Sessions sessions;
    private final Registry registry = new Registry(Store.NONE);
    private final Authoriser authoriser;

    Application(
            Config config, Network network, List<Scheduler> threads, MediaPlane media, Consumer<CallRecord> records) {
        this.media = media;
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
        this.occupancy = new Occupancy(config.calls().maxPerUser());
        this.sessions = new Sessions(registry, first::now);
        Services services = new Services(config, registry, router, occupancy, first::now);
        this.calls = new Calls(config.calls(), services.ofCalls, records);
        Dialler dialler = new Dialler(sip.identity(), sip.core(), occupancy, config.media(), media, sessions);
        Switchboard switchboard = new Switchboard(
                senders,
                new Roles(services.ofCalls, router, config.media(), config.needsSetting()),
                occupancy,
                dialler,
                calls);
        InviteHandler onDemand = new InviteHandler(sip.identity(), trust, switchboard);
        SessionHandler preEstablished = new SessionHandler(
                sip.identity(),
                trust,
                senders,
                sessions,
                config.media(),
                media,
                config.calls().probeAfter());
        Map<String, Consumer<ServerTransaction>> methods = Map.of(
                "REGISTER", new RegisterHandler(trust, authoriser, new Registrar(registry)),
                "PUBLISH",
                        new ByEvent(Map.of(
                                PocSettings.EVENT,
                                new PublishHandler(trust, authoriser, registry),
                                AliasPresence.EVENT,
                                new AliasPublishHandler(trust, senders, services.activations))),
                "SUBSCRIBE",
                        new ByEvent(Map.of(
                                PocSettings.EVENT,
                                new SubscribeHandler(trust, senders, registry, first::now),
                                AliasPresence.EVENT,
                                new AliasSubscribeHandler(
                                        trust, senders, registry, services.activations, services.aliases, first::now))),
                "MESSAGE",
                        new MessageHandler(
                                trust, senders, new MessageRelay(services.ofMessages, router, occupancy), dialler),
                "REFER", new ReferHandler(trust, senders, sessions, switchboard),
                "INVITE",
                        invite -> (SessionHandler.isAskedFor(invite.request()) ? preEstablished : onDemand)
                                .accept(invite));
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
                sessions.count(),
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
        sessions.endAll();
        authoriser.close();
    }
}

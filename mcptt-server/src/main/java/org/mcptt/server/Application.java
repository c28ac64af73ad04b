package org.mcptt.server;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.mcptt.server.call.CallRecord;
import org.mcptt.server.call.CallState;
import org.mcptt.server.call.Calls;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Occupancy;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.config.Config;
import org.mcptt.server.emergency.Emergency;
import org.mcptt.server.leg.CallResumer;
import org.mcptt.server.leg.Dialler;
import org.mcptt.server.media.MediaPlane;
import org.mcptt.server.member.Cluster;
import org.mcptt.server.member.Work;
import org.mcptt.server.message.MessageRelay;
import org.mcptt.server.operator.Controls;
import org.mcptt.server.operator.Drain;
import org.mcptt.server.operator.Overview;
import org.mcptt.server.operator.Provisioning;
import org.mcptt.server.operator.Rehearsal;
import org.mcptt.server.operator.Status;
import org.mcptt.server.operator.Users;
import org.mcptt.server.preestablished.ReferHandler;
import org.mcptt.server.preestablished.SessionHandler;
import org.mcptt.server.preestablished.SessionResumer;
import org.mcptt.server.preestablished.Sessions;
import org.mcptt.server.registry.Registrar;
import org.mcptt.server.registry.Registry;
import org.mcptt.server.registry.Sweeper;
import org.mcptt.server.roles.Roles;
import org.mcptt.server.routing.Router;
import org.mcptt.server.sip.AliasPublishHandler;
import org.mcptt.server.sip.AliasSubscribeHandler;
import org.mcptt.server.sip.ByEvent;
import org.mcptt.server.sip.Detours;
import org.mcptt.server.sip.Dispatcher;
import org.mcptt.server.sip.InviteHandler;
import org.mcptt.server.sip.MessageHandler;
import org.mcptt.server.sip.Precedence;
import org.mcptt.server.sip.PublishHandler;
import org.mcptt.server.sip.Reachability;
import org.mcptt.server.sip.RegisterHandler;
import org.mcptt.server.sip.Senders;
import org.mcptt.server.sip.SubscribeHandler;
import org.mcptt.server.sip.Subscriptions;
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
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Network;

/** The whole service, on whatever network, clock, media plane and tables it is given. */
final class Application implements Work, AutoCloseable {
    private final Config config;
    private final Cluster cluster;
    private final Scheduler first;
    private final SipStack stack;
    private final MediaPlane media;
    private final Registry registry;
    private final Occupancy occupancy;
    private final Router router;
    private final Sessions sessions;
    private final Services services;
    private final Roles roles;
    private final Calls calls;
    private final Authoriser authoriser;
    private final Controls controls;
    private final LongAdder shed = new LongAdder();

    Application(
            Config config,
            Network network,
            List<Scheduler> threads,
            MediaPlane media,
            Tables tables,
            Consumer<CallRecord> records) {
        this(config, network, threads, media, tables, Cluster.NONE, records);
    }

    Application(
            Config config,
            Network network,
            List<Scheduler> threads,
            MediaPlane media,
            Tables tables,
            Cluster cluster,
            Consumer<CallRecord> records) {
        this.cluster = cluster;
        Directory directory = config.directory();
        this.config = config;
        this.media = media;
        this.first = threads.get(0);
        this.stack = new SipStack(network, threads, config.domain());
        this.registry = new Registry(tables.enrolments());
        this.occupancy = new Occupancy(config.calls().maxPerUser(), cluster.members(), cluster.marks());
        this.router = new Router(directory, registry, config.partners());
        this.sessions = new Sessions(registry, first::now);
        Drain drain = new Drain(
                first, config.operations().drainGrace(), cluster.roster(), () -> endAll("the server is draining"));
        this.services = new Services(config, tables, registry, router, occupancy, drain, cluster.members(), first::now);
        this.roles = new Roles(services.ofCalls, router, config.media(), config.needsSetting());
        this.calls = new Calls(config.calls(), services.ofCalls, cluster.custody(), records);
        this.authoriser = config.tokens()
                .<Authoriser>map(policy -> new TokenAuthoriser(policy, directory))
                .orElseGet(() -> Authoriser.byListedIdentity(directory));
        this.controls = new Controls(
                first::now,
                this::status,
                directory,
                new Users(
                        config.domain(),
                        directory,
                        registry,
                        router,
                        occupancy,
                        services.activations,
                        services.forwarding),
                calls,
                new Rehearsal(roles, directory, registry, router, occupancy, config.media()),
                new Provisioning(
                        directory,
                        registry,
                        services.activations,
                        calls,
                        cluster.roster(),
                        config.tokens().isPresent()),
                drain,
                cluster.roster(),
                new Overview(calls, cluster.members(), cluster.roster()));
        controls.provisioning().prune(first.now());
        Trust trust = new Trust(config.domain(), config.sip().core(), config.partners(), directory);
        Map<String, Consumer<ServerTransaction>> methods = methods(trust);
        Precedence precedence = new Precedence(trust, registry, directory);
        Detours detours = new Detours(stack, network, cluster.members(), sessions::areNamedBy);
        cluster.custody()
                .resumes(
                        CallState.class,
                        new CallResumer(stack, trust, occupancy, config.media(), media, sessions, calls)::resume);
        new SessionResumer(
                        stack,
                        trust,
                        sessions,
                        config.media(),
                        media,
                        config.calls().probeAfter())
                .serve(cluster.custody());
        stack.start(endpoint -> new Dispatcher(endpoint, trust, precedence, detours, shed, drain::isOn, methods));
        Sweeper.start(registry, first, () -> cluster.roster().leads());
    }

    private Map<String, Consumer<ServerTransaction>> methods(Trust trust) {
        String identity = config.sip().identity();
        Senders senders = new Senders(registry, config.directory());
        Dialler dialler = new Dialler(identity, config.sip().core(), occupancy, config.media(), media, sessions);
        Switchboard switchboard = new Switchboard(senders, roles, occupancy, dialler, calls);
        InviteHandler onDemand = new InviteHandler(identity, trust, switchboard);
        SessionHandler preEstablished = new SessionHandler(
                identity,
                trust,
                senders,
                sessions,
                config.media(),
                media,
                config.calls().probeAfter(),
                cluster.custody());
        Subscriptions.Packages packages =
                new Subscriptions.Packages(stack, trust, registry, cluster.custody(), first::now);
        return Map.of(
                "REGISTER", new RegisterHandler(trust, authoriser, new Registrar(registry)),
                "PUBLISH",
                        new ByEvent(Map.of(
                                PocSettings.EVENT,
                                new PublishHandler(trust, authoriser, registry),
                                AliasPresence.EVENT,
                                new AliasPublishHandler(trust, senders, services.activations, cluster.members()))),
                "SUBSCRIBE",
                        new ByEvent(Map.of(
                                PocSettings.EVENT,
                                new SubscribeHandler(trust, senders, registry, packages, first::now),
                                AliasPresence.EVENT,
                                new AliasSubscribeHandler(
                                        trust,
                                        senders,
                                        registry,
                                        services.activations,
                                        services.aliases,
                                        packages,
                                        first::now))),
                "MESSAGE",
                        new MessageHandler(
                                trust, senders, new MessageRelay(services.ofMessages, router, occupancy), dialler),
                "REFER", new ReferHandler(trust, senders, sessions, switchboard),
                "INVITE",
                        invite -> {
                            if (SessionHandler.isAskedFor(invite.request())) {
                                controls.drain().requireOpen();
                                preEstablished.accept(invite);
                            } else {
                                onDemand.accept(invite);
                            }
                        });
    }

    @Override
    public int calls() {
        return calls.inProgress();
    }

    @Override
    public int emergencies() {
        return (int) calls.all().stream()
                .filter(call -> Emergency.isOn(call.attempt()))
                .count();
    }

    @Override
    public CompletableFuture<Boolean> reaches(Hop hop) {
        return Reachability.of(stack.endpoints().get(0), config.sip().identity(), hop);
    }

    Controls controls() {
        return controls;
    }

    /** From any thread. */
    Status status() {
        SipStack.Load load = stack.load();
        Map<Outcome, Long> outcomes = new EnumMap<>(Outcome.class);
        EnumSet.allOf(Outcome.class).forEach(outcome -> outcomes.put(outcome, calls.count(outcome)));
        return new Status(
                config.directory().size(),
                registry.boundUsers(),
                calls(),
                emergencies(),
                occupancy.busyUsers(),
                sessions.count(),
                load.dialogs(),
                load.transactions(),
                media.portsInUse(),
                outcomes,
                load.dropped(),
                shed.sum(),
                media.packetsRelayed(),
                media.packetsDropped());
    }

    private void endAll(String reason) {
        calls.endWhere(call -> Optional.of(Ending.byOperator(reason)));
        sessions.endAll();
    }

    /** Ends every call. */
    @Override
    public void close() {
        endAll("the server is stopping");
        authoriser.close();
    }
}

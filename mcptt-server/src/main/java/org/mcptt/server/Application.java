package org.mcptt.server;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Function;
import org.mcptt.server.admin.AdminControls;
import org.mcptt.server.admin.CallDryRun;
import org.mcptt.server.admin.ClusterCalls;
import org.mcptt.server.admin.Drain;
import org.mcptt.server.admin.ServerStatus;
import org.mcptt.server.admin.UserAdmin;
import org.mcptt.server.admin.UserReload;
import org.mcptt.server.call.ActiveCallIndex;
import org.mcptt.server.call.CallRecord;
import org.mcptt.server.call.CallState;
import org.mcptt.server.call.Calls;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.call.message.MessageRelay;
import org.mcptt.server.call.setup.McpttFunctions;
import org.mcptt.server.call.setup.OutOfDialogSender;
import org.mcptt.server.call.setup.Router;
import org.mcptt.server.cluster.Cluster;
import org.mcptt.server.cluster.NodeLoad;
import org.mcptt.server.config.Config;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.identity.registry.ExpirySweeper;
import org.mcptt.server.identity.registry.Registrar;
import org.mcptt.server.identity.registry.Registry;
import org.mcptt.server.identity.token.TokenAuthoriser;
import org.mcptt.server.identity.trust.Authoriser;
import org.mcptt.server.identity.trust.TrustPolicy;
import org.mcptt.server.media.MediaPlane;
import org.mcptt.server.service.alias.AliasPublishHandler;
import org.mcptt.server.service.alias.AliasSubscribeHandler;
import org.mcptt.server.service.preestablished.PreEstablishedSessions;
import org.mcptt.server.service.preestablished.ReferHandler;
import org.mcptt.server.service.preestablished.SessionHandler;
import org.mcptt.server.service.preestablished.SessionRecogniser;
import org.mcptt.server.service.preestablished.SessionResumer;
import org.mcptt.server.sip.CallSetup;
import org.mcptt.server.sip.ClusterRequestForwarder;
import org.mcptt.server.sip.ConfiguredRoutes;
import org.mcptt.server.sip.EventPackageDispatcher;
import org.mcptt.server.sip.InviteDispatcher;
import org.mcptt.server.sip.InviteHandler;
import org.mcptt.server.sip.MessageHandler;
import org.mcptt.server.sip.OverloadClassifier;
import org.mcptt.server.sip.ReachabilityProbe;
import org.mcptt.server.sip.RegEventSubscriptions;
import org.mcptt.server.sip.RegisterHandler;
import org.mcptt.server.sip.RequestDispatcher;
import org.mcptt.server.sip.SenderResolver;
import org.mcptt.server.sip.SettingsPublishHandler;
import org.mcptt.server.sip.SettingsSubscribeHandler;
import org.mcptt.server.sip.Subscriptions;
import org.mcptt.server.sip.flow.RemoteParties;
import org.mcptt.server.sip.leg.CallResumer;
import org.mcptt.server.sip.leg.CalleeLegFactory;
import org.mcptt.server.sip.leg.SipOutOfDialogSender;
import org.mcptt.sip.body.AliasPresence;
import org.mcptt.sip.body.PocSettings;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transaction.SipStack;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Network;

/**
 * Creates the parts of the MCPTT server and connects them. The network, the threads with their clock, the media plane
 * and the tables are passed in, so the same code runs on real sockets ({@link Server}) and in simulated tests.
 */
final class Application implements NodeLoad, AutoCloseable {
    private final Config config;
    private final Cluster cluster;
    private final Scheduler firstThread;
    private final SipStack stack;
    private final ConfiguredRoutes routes;
    private final MediaPlane media;
    private final Registry registry;
    private final Registrar registrar;
    private final RegEventSubscriptions regEvent;
    private final ActiveCallIndex activeCalls;
    private final Router router;
    private final PreEstablishedSessions sessions;
    private final Services services;
    private final McpttFunctions functions;
    private final Calls calls;
    private final Authoriser authoriser;
    private final AdminControls controls;
    private final LongAdder shedRequests = new LongAdder();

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
        UserDirectory directory = config.directory();
        this.config = config;
        this.media = media;
        this.firstThread = threads.get(0);
        this.stack = new SipStack(network, threads, config.domain());
        this.routes = new ConfiguredRoutes(stack, config.sip().core(), config.partners());
        this.registry = new Registry(tables.registrations(), directory);
        this.registrar = new Registrar(registry, directory, config.tokens().isPresent());
        this.regEvent = new RegEventSubscriptions(
                config.sip().identity(), config.sip().core(), config.sip().regEvent(), registry, registrar, directory);
        this.activeCalls = new ActiveCallIndex(config.calls().maxPerUser(), cluster.peers(), cluster.busyMarkers());
        this.router = new Router(directory, registry, config.partners());
        this.sessions = new PreEstablishedSessions(registry, firstThread::now);
        Drain drain = new Drain(
                firstThread,
                config.operations().drainGrace(),
                cluster.status(),
                () -> endAll("the server is draining"));
        this.services =
                new Services(config, tables, registry, router, activeCalls, drain, cluster.peers(), firstThread::now);
        this.functions = new McpttFunctions(services.callServices, router, config.media(), config.needsSetting());
        this.calls = new Calls(config.calls(), services.callServices, cluster.replication(), records);
        this.authoriser = config.tokens()
                .<Authoriser>map(policy -> new TokenAuthoriser(policy, directory))
                .orElseGet(() -> Authoriser.byListedIdentity(directory));
        this.controls = new AdminControls(
                firstThread::now,
                this::status,
                directory,
                new UserAdmin(
                        config.domain(),
                        directory,
                        registry,
                        router,
                        activeCalls,
                        services.activations,
                        services.forwarding),
                calls,
                new CallDryRun(functions, directory, registry, router, activeCalls, config.media()),
                new UserReload(
                        directory,
                        registry,
                        services.activations,
                        calls,
                        cluster.status(),
                        config.tokens().isPresent()),
                drain,
                cluster.status(),
                new ClusterCalls(calls, cluster.peers(), cluster.status()));
        controls.userReload().prune(firstThread.now());
        TrustPolicy trust = new TrustPolicy(config.domain(), config.sip().core(), config.partners(), directory);
        RemoteParties parties = new RemoteParties(stack, trust, registry, firstThread::now);
        Map<String, Consumer<ServerTransaction>> methodHandlers = methodHandlers(trust, parties);
        OverloadClassifier classifier = new OverloadClassifier(trust, registry, directory);
        ClusterRequestForwarder forwarder =
                new ClusterRequestForwarder(stack, network, cluster.peers(), sessions::hasTargetDialog);
        cluster.replication()
                .onTakeover(
                        CallState.class,
                        new CallResumer(
                                config.sip().identity(),
                                stack,
                                parties,
                                activeCalls,
                                config.media(),
                                media,
                                sessions,
                                calls)::resume);
        new SessionResumer(
                        config.sip().identityOfSessions(),
                        stack,
                        parties,
                        sessions,
                        config.media(),
                        media,
                        config.calls().probeAfter())
                .register(cluster.replication());
        stack.start(endpoint -> new RequestDispatcher(
                endpoint, trust, classifier, forwarder, shedRequests, drain::isOn, methodHandlers));
        ExpirySweeper.start(registry, firstThread, () -> cluster.status().isLeader());
        regEvent.resume(stack.endpoints(), () -> cluster.status().isLeader());
    }

    /** Creates the handler for each SIP method that is served outside a dialog. */
    private Map<String, Consumer<ServerTransaction>> methodHandlers(TrustPolicy trust, RemoteParties parties) {
        String identity = config.sip().identity();
        SenderResolver senders = new SenderResolver(registry, config.directory());
        CalleeLegFactory legFactory = new CalleeLegFactory(
                identity, config.sip().core(), parties, activeCalls, config.media(), media, sessions);
        Function<SipEndpoint, OutOfDialogSender> outOfDialogSenders = endpoint ->
                new SipOutOfDialogSender(endpoint, identity, config.sip().core());
        CallSetup callSetup = new CallSetup(senders, functions, activeCalls, legFactory, outOfDialogSenders, calls);
        InviteHandler onDemand = new InviteHandler(identity, trust, parties, callSetup);
        SessionHandler preEstablished = new SessionHandler(
                config.sip().identityOfSessions(),
                trust,
                parties,
                senders,
                sessions,
                config.media(),
                media,
                config.calls().probeAfter(),
                cluster.replication());
        Subscriptions.EventPackages packages = new Subscriptions.EventPackages(
                identity, stack, parties, registry, cluster.replication(), firstThread::now);
        return Map.of(
                "REGISTER", new RegisterHandler(trust, authoriser, registrar, regEvent),
                "PUBLISH",
                        new EventPackageDispatcher(Map.of(
                                PocSettings.EVENT,
                                new SettingsPublishHandler(trust, authoriser, registry),
                                AliasPresence.EVENT,
                                new AliasPublishHandler(trust, senders, services.activations, cluster.peers()))),
                "SUBSCRIBE",
                        new EventPackageDispatcher(Map.of(
                                PocSettings.EVENT,
                                new SettingsSubscribeHandler(trust, senders, registry, packages, firstThread::now),
                                AliasPresence.EVENT,
                                new AliasSubscribeHandler(
                                        trust,
                                        senders,
                                        registry,
                                        services.activations,
                                        services.aliases,
                                        packages,
                                        firstThread::now))),
                "MESSAGE",
                        new MessageHandler(
                                trust,
                                senders,
                                new MessageRelay(services.messageServices, router, activeCalls),
                                outOfDialogSenders),
                "REFER", new ReferHandler(trust, senders, sessions, callSetup),
                "INVITE",
                        new InviteDispatcher(
                                onDemand,
                                new SessionRecogniser(config.sip().preEstablishedIdentity()),
                                preEstablished,
                                controls.drain()::requireOpen));
    }

    @Override
    public int calls() {
        return calls.inProgress();
    }

    @Override
    public int emergencies() {
        return calls.emergencies();
    }

    @Override
    public CompletableFuture<Boolean> canReach(Hop hop) {
        return ReachabilityProbe.probe(stack.endpoints().get(0), config.sip().identity(), hop);
    }

    ConfiguredRoutes routes() {
        return routes;
    }

    AdminControls controls() {
        return controls;
    }

    /** Returns this member's current counters. May be called from any thread. */
    ServerStatus status() {
        SipStack.Load load = stack.load();
        Map<Outcome, Long> outcomes = new EnumMap<>(Outcome.class);
        EnumSet.allOf(Outcome.class).forEach(outcome -> outcomes.put(outcome, calls.count(outcome)));
        return new ServerStatus(
                config.directory().size(),
                registry.boundUsers(),
                calls(),
                emergencies(),
                activeCalls.busyUsers(),
                sessions.count(),
                load.dialogs(),
                load.transactions(),
                media.portsInUse(),
                outcomes,
                load.dropped(),
                shedRequests.sum(),
                media.packetsRelayed(),
                media.packetsDropped());
    }

    private void endAll(String reason) {
        calls.endWhere(call -> Optional.of(ReleaseCause.byOperator(reason)));
        sessions.endAll();
    }

    /** Ends every call and pre-established session. */
    @Override
    public void close() {
        endAll("the server is stopping");
        regEvent.close();
        authoriser.close();
    }
}

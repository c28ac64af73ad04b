package org.mcptt.server;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.ice.IceLite;
import org.mcptt.floor.relay.PortPool;
import org.mcptt.input.Location;
import org.mcptt.server.admin.AdminControls;
import org.mcptt.server.admin.ServerStatus;
import org.mcptt.server.admin.http.AdminApi;
import org.mcptt.server.admin.http.AdminServer;
import org.mcptt.server.admin.http.Metrics;
import org.mcptt.server.admin.http.Reloader;
import org.mcptt.server.call.CallRecord;
import org.mcptt.server.cdr.CallLog;
import org.mcptt.server.cdr.CallSummary;
import org.mcptt.server.cdr.trace.Traces;
import org.mcptt.server.cluster.Cluster;
import org.mcptt.server.config.Config;
import org.mcptt.server.config.Located;
import org.mcptt.server.config.OperationsSettings;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.media.relay.RelayPlane;
import org.mcptt.server.media.relay.RelaySettings;
import org.mcptt.server.store.Store;
import org.mcptt.server.store.StoreException;
import org.mcptt.sip.netty.EventLoops;
import org.mcptt.sip.netty.NettyNetwork;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.ListeningPoint;

/**
 * A running MCPTT server. It gives the {@link Application} real sockets, the media relay, the store on disk and, if
 * they are configured, the cluster and the admin API. It controls their start-up and shutdown.
 */
public final class Server implements AutoCloseable {
    private static final Duration BYE_TIMEOUT = Duration.ofSeconds(1);
    private static final Duration RETENTION_CHECK_INTERVAL = Duration.ofMinutes(10);

    private final Store store;
    private final @Nullable Membership membership;
    private final Traces traces;

    /**
     * The metrics library is slow to load, so it is loaded after start-up. Calls that end in the meantime are counted
     * once it is ready.
     */
    private final Optional<CompletableFuture<Metrics>> metrics;

    private final EventLoops loops = new EventLoops("call", Runtime.getRuntime().availableProcessors());
    private final NettyNetwork network;
    private final RelayPlane relay;
    private final Application application;
    private final AdminControls controls;
    private final Reloader reloader;
    private final AtomicBoolean closed = new AtomicBoolean();
    private Optional<AdminServer> admin = Optional.empty();

    private Server(Config config, Store store, @Nullable Membership membership) {
        this.membership = membership;
        OperationsSettings operations = config.operations();
        boolean hasAdminApi = operations.admin().isPresent();
        this.store = store;
        traces = new Traces(hasAdminApi ? operations.traceBytes() : 0, InstantSource.system());
        metrics = hasAdminApi ? Optional.of(new CompletableFuture<>()) : Optional.empty();
        network = new NettyNetwork(
                loops,
                new NettyNetwork.Options(config.sip().dscp(), config.sip().tls().orElse(null), traces),
                config.sip().nameServers());
        relay = new RelayPlane(config.relay().value(), loops, traces::floorIfOn);
        Tables tables = new Tables(store.registrations(), store.holders(), store.forwarding());
        application = new Application(
                config,
                network,
                loops.schedulers(),
                relay,
                membership == null ? tables : membership.share(tables, store),
                membership == null ? Cluster.NONE : membership.cluster(),
                this::record);
        controls = application.controls();
        reloader = new Reloader(operations.file(), controls);
        Scheduler firstThread = loops.schedulers().get(0);
        firstThread.execute(() -> deleteOldRecords(firstThread, operations.keepRecords()));
    }

    /**
     * Starts the server, and returns once it accepts calls. Throws an {@link InputException} if an address or the store
     * cannot be used.
     */
    public static Server start(Config config) {
        return start(config, () -> 0);
    }

    /** Starts the server as {@link #start(Config)} does, with the count of dropped log lines for its metrics. */
    public static Server start(Config config, LongSupplier droppedLogLines) {
        Located<Path> file = config.operations().store();
        Server server = null;
        Store store = null;
        Membership membership = null;
        try {
            store = Store.open(file.value());
            if (config.cluster().isPresent()) {
                membership = new Membership(config.cluster().get(), config.domain());
            }
            server = new Server(config, store, membership);
            server.bind(config);
            server.application.routes().lookUp();
            if (membership != null) {
                membership.start(server.application);
            }
        } catch (RuntimeException e) {
            if (server != null) {
                server.close();
            } else if (store != null) {
                if (membership != null) {
                    membership.close();
                }
                store.close();
            }
            throw e instanceof StoreException ? file.location().error(String.valueOf(e.getMessage())) : e;
        }
        if (config.media().ice() != MediaPolicy.Ice.OFF) {
            // Load ice4j in the background. It is slow to load, and must delay neither start-up nor the first call that
            // uses ICE.
            var unused = CompletableFuture.runAsync(IceLite::preload);
        }
        server.loadMetrics(droppedLogLines);
        return server;
    }

    private void loadMetrics(LongSupplier droppedLogLines) {
        metrics.ifPresent(loading -> {
            var unused = loading.completeAsync(() ->
                    new Metrics(controls, store, network::connections, application.routes()::hops, droppedLogLines));
        });
    }

    /** Opens the listening sockets. A failure is reported at the place in the configuration that names the address. */
    private void bind(Config config) {
        Location location = config.relay().location();
        try {
            for (RelaySettings.Address address : config.relay().value().addresses()) {
                PortPool.checkBindable(address.bound());
            }
            for (Located<ListeningPoint> point : config.sip().listen()) {
                location = point.location();
                network.listen(point.value());
            }
            Optional<Located<OperationsSettings.Admin>> settings =
                    config.operations().admin();
            if (settings.isPresent()) {
                location = settings.get().location();

                admin = Optional.of(new AdminServer(
                        settings.get().value(),
                        new AdminApi(config.domain(), controls, store, traces, metrics.orElseThrow(), reloader)));
            }
        } catch (IOException e) {
            throw location.error(
                    String.valueOf(e.getMessage()).replace("Address already in use", "the port is in use"));
        }
    }

    /** Passes a call detail record (CDR) to the log, the store and the metrics. */
    private void record(CallRecord record) {
        CallLog.write(record);
        CallSummary summary = CallSummary.of(record);
        store.record(summary);
        metrics.ifPresent(loading -> {
            var unused = loading.thenAccept(meters -> meters.record(summary));
        });
    }

    private void deleteOldRecords(Scheduler thread, Duration retention) {
        thread.schedule(RETENTION_CHECK_INTERVAL, () -> deleteOldRecords(thread, retention));
        store.forgetRecordsBefore(thread.now().minus(retention));
    }

    public List<ListeningPoint> listeningPoints() {
        return network.listeningPoints();
    }

    public Optional<InetSocketAddress> adminAddress() {
        return admin.map(AdminServer::address);
    }

    public Optional<String> adminUrl() {
        return admin.map(AdminServer::url);
    }

    public ServerStatus status() {
        return application.status();
    }

    /**
     * Reloads the users. If they are invalid, it logs the error, changes nothing and throws an {@link InputException}.
     */
    public void reload(String source) {
        reloader.reload(source);
    }

    /**
     * Drains the server for shutdown: it refuses new calls, and blocks until no call is left, the grace period ends, or
     * {@code stopWaiting} returns true.
     */
    public void drain(BooleanSupplier stopWaiting) {
        controls.drain().startForShutdown();
        await(
                controls.drain().grace(),
                () -> (controls.calls().inProgress() == 0
                                && !controls.clusterStatus().isMigrating())
                        || stopWaiting.getAsBoolean());
    }

    /**
     * Ends the calls in progress, waits briefly for their BYEs to complete, and then closes the sockets and the store.
     */
    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        admin.ifPresent(AdminServer::close);
        boolean busy = status().calls() + status().sessions() > 0;
        application.close();
        await(BYE_TIMEOUT, () -> !busy || status().dialogs() + status().calls() == 0);
        if (membership != null) {
            membership.close();
        }
        network.close();
        relay.close();
        loops.close();
        store.close();
    }

    private static void await(Duration timeout, BooleanSupplier done) {
        long deadline = System.nanoTime() + timeout.toNanos();
        while (!done.getAsBoolean() && System.nanoTime() - deadline < 0) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
        }
    }
}

package org.mcptt.server;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.mcptt.floor.ice.IceLite;
import org.mcptt.floor.relay.PortPool;
import org.mcptt.input.InputException;
import org.mcptt.input.Location;
import org.mcptt.server.admin.AdminServer;
import org.mcptt.server.admin.Status;
import org.mcptt.server.config.Config;
import org.mcptt.server.config.Placed;
import org.mcptt.server.log.CallLog;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.relay.RelayPlane;
import org.mcptt.server.relay.RelaySettings;
import org.mcptt.sip.netty.EventLoops;
import org.mcptt.sip.netty.NettyNetwork;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Tap;

/** The service on real sockets. */
public final class Server implements AutoCloseable {
    private static final Duration FAREWELL = Duration.ofSeconds(1);

    private final EventLoops loops = new EventLoops("call", Runtime.getRuntime().availableProcessors());
    private final NettyNetwork network;
    private final RelayPlane relay;
    private final Application application;
    private Optional<AdminServer> admin = Optional.empty();

    private Server(Config config) {
        network = new NettyNetwork(
                loops,
                new NettyNetwork.Options(config.sip().dscp(), config.sip().tls().orElse(null), Tap.NONE));
        relay = new RelayPlane(config.relay().value(), loops);
        application = new Application(config, network, loops.schedulers(), relay, CallLog::write);
    }

    /** Returns once it takes calls. Throws {@link InputException} if an address of the configuration cannot be used. */
    public static Server start(Config config) {
        Server server = new Server(config);
        try {
            server.bind(config);
            if (config.media().ice() != MediaPolicy.Ice.OFF) {
                // ice4j is slow to load, which must hold up neither the start nor the first call that needs it.
                var unused = CompletableFuture.runAsync(IceLite::preload);
            }
            return server;
        } catch (RuntimeException e) {
            server.close();
            throw e;
        }
    }

    private void bind(Config config) {
        Location blame = config.relay().location();
        try {
            for (Placed<ListeningPoint> point : config.sip().listen()) {
                blame = point.location();
                network.listen(point.value());
            }
            blame = config.relay().location();
            for (RelaySettings.Address address : config.relay().value().addresses()) {
                PortPool.checkBindable(address.bound());
            }
            if (config.operations().admin().isPresent()) {
                blame = config.operations().admin().get().location();
                admin = Optional.of(new AdminServer(
                        config.operations().admin().get().value().address(), application::status));
            }
        } catch (IOException e) {
            throw blame.error(String.valueOf(e.getMessage()).replace("Address already in use", "the port is in use"));
        }
    }

    public List<ListeningPoint> listeningPoints() {
        return network.listeningPoints();
    }

    public Optional<InetSocketAddress> adminAddress() {
        return admin.map(AdminServer::address);
    }

    public Status status() {
        return application.status();
    }

    /** Ends the calls in progress, and gives their BYEs a moment. */
    @Override
    public void close() {
        admin.ifPresent(AdminServer::close);
        boolean busy = status().calls() + status().sessions() > 0;
        application.close();
        long deadline = System.nanoTime() + FAREWELL.toNanos();
        while (busy && status().dialogs() + status().calls() > 0 && System.nanoTime() - deadline < 0) {
            java.util.concurrent.locks.LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
        }
        network.close();
        relay.close();
        loops.close();
    }
}

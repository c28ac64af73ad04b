package org.mcptt.client;

import java.net.InetAddress;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.socket.SipSocket;
import org.mcptt.sip.transport.Hop;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Polls the local address that routes to the server, because Java is not told when a machine changes network. */
final class RouteMonitor {
    private static final Logger LOG = LoggerFactory.getLogger(RouteMonitor.class);

    /** All clients share this thread. Their own threads must not block, as resolving a name or binding a port does. */
    private static final ScheduledExecutorService THREAD = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "mcptt-client-route");
        thread.setDaemon(true);
        return thread;
    });

    private RouteMonitor() {}

    /** Passes the address to {@code listener} once a second, until the returned future is cancelled. */
    static Future<?> start(Hop server, Consumer<InetAddress> listener) {
        return THREAD.scheduleWithFixedDelay(
                () -> {
                    try {
                        listener.accept(SipSocket.addressTowards(server));
                    } catch (ClientException noRoute) {
                        LOG.debug("the address stays as it is: {}", noRoute.getMessage());
                    }
                },
                1,
                1,
                TimeUnit.SECONDS);
    }
}

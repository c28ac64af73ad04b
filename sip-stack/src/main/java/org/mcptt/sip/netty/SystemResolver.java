package org.mcptt.sip.netty;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Dns;

/**
 * Asks a blocking name service, usually the JDK's, on threads of its own, so that call threads never block. Such a service
 * knows only addresses.
 */
final class SystemResolver implements Dns, AutoCloseable {
    /** The JDK does not tell the TTL, but has a cache of its own. */
    private static final Duration TTL = Duration.ofSeconds(5);

    private static final int THREADS = 4;
    private static final int LOOKUP_TIMEOUT_SECONDS = 4;

    private final Map<String, CompletableFuture<List<InetAddress>>> pending = new ConcurrentHashMap<>();
    private final ThreadPoolExecutor threads = new ThreadPoolExecutor(
            THREADS,
            THREADS,
            1,
            TimeUnit.MINUTES,
            new ArrayBlockingQueue<>(256),
            new DefaultThreadFactory("resolver", true));
    private final NettyNetwork.NameService names;

    SystemResolver(NettyNetwork.NameService names) {
        this.names = names;
        threads.allowCoreThreadTimeOut(true);
    }

    @Override
    public CompletableFuture<Answer<Naptr>> naptr(String domain) {
        return CompletableFuture.completedFuture(Answer.none());
    }

    @Override
    public CompletableFuture<Answer<Srv>> srv(String name) {
        return CompletableFuture.completedFuture(Answer.none());
    }

    @Override
    public CompletableFuture<Answer<InetAddress>> addresses(String host) {
        return resolve(host).thenApply(addresses -> new Answer<>(addresses, TTL));
    }

    /** The result is an empty list if the name does not resolve or the lookup times out. */
    CompletableFuture<List<InetAddress>> resolve(String host) {
        Optional<InetAddress> literal = Addresses.literal(host);
        if (literal.isPresent()) {
            return CompletableFuture.completedFuture(List.of(literal.get()));
        }
        CompletableFuture<List<InetAddress>> fresh = new CompletableFuture<>();
        CompletableFuture<List<InetAddress>> running = pending.putIfAbsent(host, fresh);
        if (running != null) {
            return running;
        }
        try {
            threads.execute(() -> finish(host, fresh, lookUp(host)));
        } catch (RejectedExecutionException e) {
            finish(host, fresh, List.of());
        }
        return fresh.completeOnTimeout(List.of(), LOOKUP_TIMEOUT_SECONDS, TimeUnit.SECONDS);
    }

    private List<InetAddress> lookUp(String host) {
        try {
            return List.of(names.addressesOf(host));
        } catch (UnknownHostException e) {
            return List.of();
        }
    }

    private void finish(String host, CompletableFuture<List<InetAddress>> result, List<InetAddress> addresses) {
        pending.remove(host, result);
        result.complete(addresses);
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}

package org.mcptt.server.admin.http;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.server.admin.AdminException;
import org.mcptt.server.admin.HttpStatus;
import org.mcptt.server.config.OperationsSettings;
import org.mcptt.server.store.StoreException;
import org.mcptt.sip.netty.Tls;
import org.mcptt.sip.transport.Addresses;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The HTTP server for the admin API and the web console. It has its own threads, so it never holds up a call. */
public final class AdminServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(AdminServer.class);
    /** Requests are limited because a search or a backup needs a database connection and much memory. */
    private static final int MAX_CONCURRENT_REQUESTS = 16;

    private static final int MAX_CONNECTIONS = 256;

    private static final Map<String, String> HEADERS = Map.of(
            "Content-Security-Policy",
                    "default-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'self'",
            "X-Content-Type-Options", "nosniff",
            "Cross-Origin-Resource-Policy", "same-origin",
            "Referrer-Policy", "same-origin",
            "Cache-Control", "no-store");

    static {
        // The JDK's server can be configured only by system properties. The timeouts stop a stalled client from holding
        // a thread.
        Map.of(
                        "sun.net.httpserver.maxReqTime",
                        "10",
                        "sun.net.httpserver.maxRspTime",
                        "900",
                        "sun.net.httpserver.nodelay",
                        "true",
                        "jdk.httpserver.maxConnections",
                        String.valueOf(MAX_CONNECTIONS),
                        "sun.net.httpserver.maxReqHeaderSize",
                        "32768")
                .forEach(System.getProperties()::putIfAbsent);
    }

    private final HttpServer http;
    private final AdminAuth auth;
    private final Semaphore requestSlots = new Semaphore(MAX_CONCURRENT_REQUESTS);
    private final List<Route> routes;
    private final ExecutorService threads = Executors.newCachedThreadPool(task -> new Thread(task, "admin"));

    public AdminServer(OperationsSettings.Admin settings, AdminApi api) throws IOException {
        this.auth = new AdminAuth(settings.token());
        this.routes =
                Stream.concat(api.routes().stream(), Console.routes().stream()).toList();
        try {
            http = settings.identity().isEmpty()
                    ? HttpServer.create(settings.address(), MAX_CONNECTIONS)
                    : secure(settings);
        } catch (IOException e) {
            throw new IOException("cannot listen on " + Addresses.text(settings.address()) + ": " + e.getMessage(), e);
        }
        http.createContext("/", this::serve);
        http.setExecutor(threads);
        http.start();
    }

    private static HttpServer secure(OperationsSettings.Admin settings) throws IOException {
        HttpsServer server = HttpsServer.create(settings.address(), MAX_CONNECTIONS);
        server.setHttpsConfigurator(
                new HttpsConfigurator(new Tls(settings.identity().orElseThrow(), null).serverContext()) {
                    @Override
                    public void configure(HttpsParameters parameters) {
                        parameters.setSSLParameters(Tls.serverParameters());
                    }
                });
        return server;
    }

    public InetSocketAddress address() {
        return http.getAddress();
    }

    public String url() {
        return (http instanceof HttpsServer ? "https://" : "http://") + Addresses.text(address());
    }

    private void serve(HttpExchange exchange) throws IOException {
        HEADERS.forEach(exchange.getResponseHeaders()::set);
        try {
            authoriseAndRoute(exchange);
        } catch (AdminException e) {
            fail(exchange, e.status(), e.reason());
        } catch (StoreException e) {
            fail(exchange, HttpStatus.INTERNAL_SERVER_ERROR, String.valueOf(e.getMessage()));
        } catch (UncheckedIOException clientDisconnected) {
            throw clientDisconnected.getCause();
        } catch (RuntimeException bug) {
            LOG.error("internal error in the admin API", bug);
            fail(exchange, HttpStatus.INTERNAL_SERVER_ERROR, "internal error");
        }
        exchange.close();
    }

    /**
     * Applies authorisation and the concurrency limit to the API and the metrics. The probes and the console's files
     * are exempt, even from the Host check, because they are cheap and reveal no data.
     */
    private void authoriseAndRoute(HttpExchange exchange) throws IOException {
        String path = Objects.toString(exchange.getRequestURI().getRawPath(), "");
        if (!path.startsWith("/api") && !path.startsWith("/metrics")) {
            route(exchange, path);
            return;
        }
        auth.authorise(exchange);
        if (!requestSlots.tryAcquire()) {
            exchange.getResponseHeaders().set("Retry-After", "1");
            throw new AdminException(
                    HttpStatus.SERVICE_UNAVAILABLE, MAX_CONCURRENT_REQUESTS + " requests are being served; try again");
        }
        try {
            route(exchange, path);
        } finally {
            requestSlots.release();
        }
    }

    private void route(HttpExchange exchange, String path) throws IOException {
        String method = exchange.getRequestMethod().equals("HEAD") ? "GET" : exchange.getRequestMethod();
        List<Route> matching =
                routes.stream().filter(route -> route.match(path).isPresent()).toList();
        if (matching.isEmpty()) {
            throw AdminException.notFound("there is no such path; /api lists them");
        }
        String allowed = matching.stream().map(Route::method).collect(Collectors.joining(", "));
        exchange.getResponseHeaders().set("Allow", allowed);
        Route route = matching.stream()
                .filter(one -> one.method().equals(method))
                .findFirst()
                .orElseThrow(
                        () -> new AdminException(HttpStatus.METHOD_NOT_ALLOWED, "this path takes only " + allowed));
        route.handler().serve(new Exchange(exchange, route.match(path).orElseThrow(), route.parameters()));
    }

    private static void fail(HttpExchange exchange, HttpStatus status, String reason) throws IOException {
        if (exchange.getResponseCode() > 0) {
            throw new IOException(reason);
        }
        Exchange.json(exchange, status, Map.of("error", reason));
    }

    @Override
    public void close() {
        http.stop(0);
        threads.shutdownNow();
    }
}

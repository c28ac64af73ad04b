package org.mcptt.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Our server as a system under test. It is started through its launcher with default settings, so the store, CDRs,
 * traces and metrics are on.
 */
final class McpttSystem implements SystemUnderTest {
    private final BenchHost host;
    private final int ports;
    private final int calleePort;
    private final Path users;
    private final Path configuration;
    private ChildProcess server;

    McpttSystem(BenchHost host, int pairs) {
        this(host, pairs, host.ports(), 0, "");
    }

    /**
     * Adds the keys in {@code more} to the configuration. The IMS core is at {@code calleePort}, or if that is 0, at a
     * port of the server's own block.
     */
    McpttSystem(BenchHost host, int pairs, int ports, int calleePort, String more) {
        this.host = host;
        this.ports = ports;
        this.calleePort = calleePort == 0 ? ports + 1 : calleePort;
        this.users = host.write("users.yaml", usersFile(pairs));
        this.configuration =
                host.write("server.yaml", """
                domain: mcptt.example.org
                users: %s
                sip:
                  listen: [udp://127.0.0.1:%d]
                  identity: sip:mcptt@ims.example.org
                  core: {route: "sip:127.0.0.1:%d;lr", trusted: [127.0.0.1]}
                admin: {listen: "127.0.0.1:%d"}
                """.formatted(users.getFileName(), ports, this.calleePort, ports + 2) + more);
        this.server = start();
    }

    private ChildProcess start() {
        ChildProcess started = host.start(
                BenchHost.Core.MEASURED,
                List.of(host.home.resolve("mcptt").toString(), "server", "--config", configuration.toString()));
        started.awaitReady(() -> started.output().contains("ready"));
        return started;
    }

    /** Restarts the server cold. It keeps the registrations that are in its store. */
    void restart() {
        server.close();
        server = start();
    }

    private static String usersFile(int pairs) {
        return IntStream.range(0, pairs)
                .boxed()
                .flatMap(n -> Stream.of("caller" + n, "callee" + n))
                .map(
                        "  - {id: 'sip:%s@mcptt.example.org', public-identities: ['sip:%<s@ims.example.org'], role: responder}\n"
                                ::formatted)
                .collect(Collectors.joining("", """
                        roles:
                          responder: [private-call, private-call-participation, automatic-commencement, emergency-private-call]
                        users:
                        """, ""));
    }

    void provision(int pairs) {
        BenchHost.write(users, usersFile(pairs));
        adminRequest("POST", "/api/reload");
    }

    @Override
    public String name() {
        return "mcptt";
    }

    @Override
    public int sipPort() {
        return ports;
    }

    @Override
    public int calleePort() {
        return calleePort;
    }

    void stop() {
        server.close();
    }

    @Override
    public double cpuSeconds() {
        return server.cpuSeconds();
    }

    /** Waits for the calls to end. The server is not restarted, because it has to recover by itself. */
    @Override
    public void recover() {
        BenchHost.await(40, () -> metric("mcptt_calls_active") == 0);
    }

    /** Waits until the last call's transactions have timed out. */
    void awaitNoTransactions() {
        BenchHost.await(70, () -> {
            BenchHost.pause(1);
            return metric("mcptt_sip_transactions") == 0;
        });
    }

    /** Returns the heap in use after a full garbage collection. */
    double heapBytes() {
        host.run(
                Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(),
                String.valueOf(server.process.pid()),
                "GC.run");
        return metric("jvm_memory_used_after_last_gc_bytes");
    }

    /** Returns a metric's value, summed over its labels. */
    double metric(String name) {
        return adminRequest("GET", "/metrics")
                .lines()
                .filter(line -> line.startsWith(name + " ") || line.startsWith(name + "{"))
                .map(line -> Double.valueOf(line.substring(line.lastIndexOf(' '))))
                .reduce(Double::sum)
                .orElseThrow(() -> new BenchFailure("the server has no metric " + name));
    }

    private String adminRequest(String method, String path) {
        try {
            HttpURLConnection http = (HttpURLConnection)
                    URI.create("http://127.0.0.1:" + (ports + 2) + path).toURL().openConnection(Proxy.NO_PROXY);
            http.setRequestMethod(method);
            http.setReadTimeout(120_000);
            try (InputStream body = http.getInputStream()) {
                return new String(body.readAllBytes(), UTF_8);
            }
        } catch (IOException e) {
            throw new BenchFailure(e);
        }
    }
}

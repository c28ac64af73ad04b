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

/** Our server through its launcher, with default settings, and the store, records, traces and metrics on. */
final class Ours implements Subject {
    private final Rig rig;
    private final int ports;
    private final int calleePort;
    private final Path users;
    private final Path configuration;
    private Child server;

    Ours(Rig rig, int pairs) {
        this(rig, pairs, rig.ports(), 0, "");
    }

    /** With {@code more} keys, and a core on {@code calleePort}, or with 0 on a port of its own block. */
    Ours(Rig rig, int pairs, int ports, int calleePort, String more) {
        this.rig = rig;
        this.ports = ports;
        this.calleePort = calleePort == 0 ? ports + 1 : calleePort;
        this.users = rig.write("users.yaml", usersFile(pairs));
        this.configuration =
                rig.write("server.yaml", """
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

    private Child start() {
        Child started = rig.start(
                Rig.Core.MEASURED,
                List.of(rig.home.resolve("mcptt").toString(), "server", "--config", configuration.toString()));
        started.awaitReady(() -> started.output().contains("ready"));
        return started;
    }

    /** A cold server, with the registrations that its store holds. */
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
        Rig.write(users, usersFile(pairs));
        ask("POST", "/api/reload");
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

    /** It gets no restart: it has to recover by itself. */
    @Override
    public void recover() {
        Rig.await(40, () -> metric("mcptt_calls_active") == 0);
    }

    /** Until the last call's transactions have timed out. */
    void settle() {
        Rig.await(70, () -> {
            Rig.pause(1);
            return metric("mcptt_sip_transactions") == 0;
        });
    }

    /** In use after a full collection. */
    double heapBytes() {
        rig.run(
                Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(),
                String.valueOf(server.process.pid()),
                "GC.run");
        return metric("jvm_memory_used_after_last_gc_bytes");
    }

    /** Summed over its labels. */
    double metric(String name) {
        return ask("GET", "/metrics")
                .lines()
                .filter(line -> line.startsWith(name + " ") || line.startsWith(name + "{"))
                .map(line -> Double.valueOf(line.substring(line.lastIndexOf(' '))))
                .reduce(Double::sum)
                .orElseThrow(() -> new BenchFailure("the server has no metric " + name));
    }

    private String ask(String method, String path) {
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

package org.mcptt.client.demo;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.client.McpttClient;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.process.AtExit;
import org.mcptt.client.process.ServerProcess;
import org.mcptt.sip.message.Tokens;

/**
 * Lists the demos, in which clients make calls through a real server. Every step is checked, and every arrow in the
 * diagram is a captured packet.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public enum Demo {
    CALLS(2, BasicCallScenarios::calls),
    EMERGENCY(3, ServiceScenarios::emergency),
    FIRST_TO_ANSWER(3, ServiceScenarios::firstToAnswer),
    ALIAS(3, ServiceScenarios::alias),
    TRANSFER(3, ServiceScenarios::transfer),
    FORWARDING(3, ServiceScenarios::forwarding),
    CALL_BACK(2, ServiceScenarios::callBack),
    REMOTE_CALL(3, ServiceScenarios::remoteCall),
    PRE_ESTABLISHED(2, ServiceScenarios::preEstablished);

    /** Names the off-network demo. It is not an enum constant because it has no server. */
    public static final String OFF_NETWORK = "off-network";

    /** Names the failover demo. It is not an enum constant because it runs a cluster of three servers. */
    public static final String FAILOVER = "failover";

    private final int clients;

    @SuppressWarnings("ImmutableEnumChecker") // The values are references to static methods.
    private final Consumer<ScenarioRunner> scenarios;

    Demo(int clients, Consumer<ScenarioRunner> scenarios) {
        this.clients = clients;
        this.scenarios = scenarios;
    }

    /** Starts a server from the given class path and runs the demo. Throws {@link ClientException} if a step fails. */
    public void run(String serverClasspath, PrintStream out) {
        BlockingQueue<String> callLines = new LinkedBlockingQueue<>();
        ServerProcess server = new ServerProcess(line -> {
            if (line.contains("call=")) {
                callLines.add(line.substring(line.indexOf("call=")));
            }
        });
        String password = Tokens.next();
        try (AtExit stop = new AtExit(server::close)) {
            try {
                server.start(launcher(serverClasspath), folder -> DemoLab.write(folder, password));
                play(server.address("udp"), password, () -> next(callLines), out);
            } catch (ClientException failure) {
                throw stop.hasStarted() ? new ClientException("interrupted") : failure;
            }
        }
    }

    /** Runs the off-network demo. Throws {@link ClientException} if a step fails. */
    public static void runOffNetwork(PrintStream out) {
        OffNetworkScenarios.run(out);
    }

    /**
     * Starts a cluster from the given class path, and kills the member that owns a call. Throws {@link ClientException}
     * if a step fails.
     */
    public static void runFailover(String serverClasspath, PrintStream out) {
        new FailoverScenario(out).run(serverClasspath);
    }

    static ProcessBuilder launcher(String serverClasspath) {
        return new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                serverClasspath,
                "org.mcptt.server.cli.Main");
    }

    static Optional<String> next(BlockingQueue<String> lines) {
        try {
            return Optional.ofNullable(lines.poll(2, TimeUnit.SECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ClientException("interrupted");
        }
    }

    /**
     * Runs the demo against a running server that has the {@link DemoLab} configuration. {@code log} supplies the
     * server's log line for the next call that ends.
     */
    public void play(String server, String password, Supplier<Optional<String>> log, PrintStream out) {
        out.println("A server on " + server + " and " + (clients == 2 ? "two" : "three")
                + " clients. Each arrow is what a client sent or received:");
        out.println("--- SIP   ... floor control   === speech   xN so many packets   (keep-alives are left out)");
        try (ScenarioRunner runner = new ScenarioRunner(
                out, log, clients, () -> McpttClient.builder().server(server).password(password))) {
            scenarios.accept(runner);
        }
        out.println();
        out.println("All of it happened. Next: ./mcptt server, and in another terminal ./mcptt client --user alice");
        if (this == CALLS) {
            out.println("Or ./mcptt demo SERVICE, of:");
            out.println("   " + services());
        }
    }

    /** Returns the names of all demos except the default one. */
    public static String services() {
        return Stream.of(values())
                .skip(1)
                .map(demo -> demo.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .collect(Collectors.joining(" ", "", " " + OFF_NETWORK + " " + FAILOVER));
    }
}

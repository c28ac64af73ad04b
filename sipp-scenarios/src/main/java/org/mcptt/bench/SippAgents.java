package org.mcptt.bench;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The SIPp processes of one trial, which play the IMS core and all handsets: one callee and any number of callers. */
final class SippAgents implements AutoCloseable {
    /** A call waits at most this long for a message. */
    private static final int RECEIVE_TIMEOUT_SECONDS = 10;

    private final BenchHost host;
    private final SystemUnderTest system;
    private final int mediaPorts;
    private final Path calleeLog;
    private final ChildProcess callee;

    /**
     * In trials without speech, these sockets absorb the floor control messages. Each would otherwise cost the server
     * an ICMP error.
     */
    private final List<DatagramSocket> sinks = new ArrayList<>();

    SippAgents(BenchHost host, SystemUnderTest system) {
        this.host = host;
        this.system = system;
        this.mediaPorts = host.ports();
        this.calleeLog = host.file("callee.log");
        try {
            for (int port : List.of(mediaPorts + 2, mediaPorts + 6)) {
                sinks.add(new DatagramSocket(port, InetAddress.getLoopbackAddress()));
            }
        } catch (IOException e) {
            throw new BenchFailure(e);
        }
        this.callee = sipp(host, "bench/callee.xml", system.calleePort(), media(mediaPorts + 4, calleeLog));
        callee.awaitReady(() -> BenchHost.isBound(system.calleePort()));
    }

    /** A running SIPp process that places calls. */
    record Caller(Load load, ChildProcess process, Path file) {
        CallLog soFar() {
            return CallLog.parse(load, BenchHost.read(file));
        }

        CallLog finish() {
            process.endsWithin(load.seconds() * 1.5 + load.hold() + 2 * RECEIVE_TIMEOUT_SECONDS);
            process.close();
            return soFar();
        }
    }

    /** Frees the media ports that the SDPs name, so that the stream generator can bind them, and returns the first. */
    int mediaPorts() {
        sinks.forEach(DatagramSocket::close);
        return mediaPorts;
    }

    Caller call(Load load) {
        return call(load, system);
    }

    /** Places calls through one of several cluster members that share the callee. */
    Caller call(Load load, SystemUnderTest member) {
        Path log = host.file("caller.log");
        Path callers = injection(
                host,
                IntStream.range(load.firstPair(), load.firstPair() + load.pairs())
                        .mapToObj(String::valueOf));
        return new Caller(
                load,
                sipp(
                        host,
                        "bench/caller.xml",
                        host.ports(),
                        media(mediaPorts, log),
                        List.of(
                                "-key",
                                "emergency",
                                String.valueOf(load.emergency()),
                                "-d",
                                String.valueOf(Math.round(load.hold() * 1000))),
                        toward(member, callers, load.calls(), load.rate())),
                log);
    }

    /** Returns how many calls the callee has completed. It waits up to two seconds for {@code expected} of them. */
    int completedAtCallee(int expected) {
        BenchHost.await(2, () -> BenchHost.read(calleeLog).lines().count() >= expected);
        return (int) BenchHost.read(calleeLog).lines().count();
    }

    /** Sends one third-party REGISTER for each user, and ignores the responses. */
    static void register(BenchHost host, McpttSystem server, int pairs, int rate) {
        Path users = injection(
                host,
                IntStream.range(0, 2 * pairs)
                        .mapToObj(n -> "%s%d;%012d".formatted(n % 2 == 0 ? "caller" : "callee", n / 2, n)));
        try (ChildProcess core = sipp(
                host,
                "register.xml",
                host.ports(),
                List.of("-default_behaviors", "all,-bye"),
                toward(server, users, 2 * pairs, rate))) {
            core.endsWithin(2.0 * pairs / rate + 2 * RECEIVE_TIMEOUT_SECONDS);
        }
    }

    private static Path injection(BenchHost host, Stream<String> lines) {
        return host.write("users.csv", lines.collect(Collectors.joining("\n", "SEQUENTIAL\n", "\n")));
    }

    private static List<String> toward(SystemUnderTest system, Path injection, int calls, int rate) {
        return List.of(
                "-inf",
                injection.toString(),
                "-m",
                String.valueOf(calls),
                "-r",
                String.valueOf(rate),
                "-l",
                "1000000",
                "-recv_timeout",
                RECEIVE_TIMEOUT_SECONDS + "s",
                "127.0.0.1:" + system.sipPort());
    }

    private static List<String> media(int speechPort, Path log) {
        return List.of(
                "-key",
                "speech_port",
                String.valueOf(speechPort),
                "-key",
                "floor_port",
                String.valueOf(speechPort + 2),
                "-aa",
                "-trace_logs",
                "-log_file",
                log.toString());
    }

    @SafeVarargs
    private static ChildProcess sipp(BenchHost host, String scenario, int port, List<String>... options) {
        int own = host.ports();
        List<String> command = new ArrayList<>(List.of(
                "sipp",
                "-sf",
                host.source(scenario),
                "-nostdin",
                "-buff_size",
                "4194304",
                "-i",
                "127.0.0.1",
                "-p",
                String.valueOf(port),
                "-mi",
                "127.0.0.1",
                "-mp",
                String.valueOf(own),
                "-ci",
                "127.0.0.1",
                "-cp",
                String.valueOf(own + 4)));
        for (List<String> some : options) {
            command.addAll(some);
        }
        return host.start(BenchHost.Core.LOAD, command);
    }

    @Override
    public void close() {
        callee.close();
        sinks.forEach(DatagramSocket::close);
    }
}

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

/** SIPp as the core and all handsets of one trial: one callee, and any number of callers. */
final class Handsets implements AutoCloseable {
    /** The longest that a call waits for a message. */
    private static final int PATIENCE = 10;

    private final Rig rig;
    private final Subject subject;
    private final int mediaPorts;
    private final Path calleeLog;
    private final Child callee;

    /** Without speech, these take the floor messages, which would otherwise each cost the server an ICMP error. */
    private final List<DatagramSocket> sinks = new ArrayList<>();

    Handsets(Rig rig, Subject subject) {
        this.rig = rig;
        this.subject = subject;
        this.mediaPorts = rig.ports();
        this.calleeLog = rig.file("callee.log");
        try {
            for (int port : List.of(mediaPorts + 2, mediaPorts + 6)) {
                sinks.add(new DatagramSocket(port, InetAddress.getLoopbackAddress()));
            }
        } catch (IOException e) {
            throw new BenchFailure(e);
        }
        this.callee = sipp(rig, "bench/callee.xml", subject.calleePort(), media(mediaPorts + 4, calleeLog));
        callee.awaitReady(() -> Rig.isBound(subject.calleePort()));
    }

    /** A calling SIPp at work. */
    record Caller(Load load, Child process, Path file) {
        CallLog soFar() {
            return CallLog.parse(load, Rig.read(file));
        }

        CallLog finish() {
            process.endsWithin(load.seconds() * 1.5 + load.hold() + 2 * PATIENCE);
            process.close();
            return soFar();
        }
    }

    /** The first of the ports that the callee's SDP names, which are then for the stream generator to take. */
    int mediaPorts() {
        sinks.forEach(DatagramSocket::close);
        return mediaPorts;
    }

    Caller call(Load load) {
        return call(load, subject);
    }

    /** Through one of several members that share the callee. */
    Caller call(Load load, Subject member) {
        Path log = rig.file("caller.log");
        Path callers = injection(
                rig,
                IntStream.range(load.firstPair(), load.firstPair() + load.pairs())
                        .mapToObj(String::valueOf));
        return new Caller(
                load,
                sipp(
                        rig,
                        "bench/caller.xml",
                        rig.ports(),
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

    /** How many calls the callee has seen to their end, once that is {@code expected} or a moment has passed. */
    int completedAtCallee(int expected) {
        Rig.await(2, () -> Rig.read(calleeLog).lines().count() >= expected);
        return (int) Rig.read(calleeLog).lines().count();
    }

    /** One third-party REGISTER for each user, whatever its answer. */
    static void register(Rig rig, Ours server, int pairs, int rate) {
        Path users = injection(
                rig,
                IntStream.range(0, 2 * pairs)
                        .mapToObj(n -> "%s%d;%012d".formatted(n % 2 == 0 ? "caller" : "callee", n / 2, n)));
        try (Child core = sipp(
                rig,
                "register.xml",
                rig.ports(),
                List.of("-default_behaviors", "all,-bye"),
                toward(server, users, 2 * pairs, rate))) {
            core.endsWithin(2.0 * pairs / rate + 2 * PATIENCE);
        }
    }

    private static Path injection(Rig rig, Stream<String> lines) {
        return rig.write("users.csv", lines.collect(Collectors.joining("\n", "SEQUENTIAL\n", "\n")));
    }

    private static List<String> toward(Subject subject, Path injection, int calls, int rate) {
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
                PATIENCE + "s",
                "127.0.0.1:" + subject.sipPort());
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
    private static Child sipp(Rig rig, String scenario, int port, List<String>... options) {
        int own = rig.ports();
        List<String> command = new ArrayList<>(List.of(
                "sipp",
                "-sf",
                rig.source(scenario),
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
        return rig.start(Rig.Core.LOAD, command);
    }

    @Override
    public void close() {
        callee.close();
        sinks.forEach(DatagramSocket::close);
    }
}

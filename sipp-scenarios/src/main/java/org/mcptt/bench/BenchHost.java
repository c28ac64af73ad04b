package org.mcptt.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The host that the benchmark runs on. It pins the system under test to one core and the load to another, and manages
 * the scratch folder, ports and child processes.
 */
final class BenchHost implements AutoCloseable {
    enum Core {
        MEASURED,
        LOAD
    }

    /** If the load generator uses more than this share of its core, it is the bottleneck. */
    static final double SATURATED = 0.95;

    private static final int PORT_BLOCK = 10;

    final Path home;
    final Path work;
    private final List<Integer> cores = allowedCores();
    private final Deque<ChildProcess> children = new ConcurrentLinkedDeque<>();
    private final Set<Integer> blocks = new HashSet<>();
    private final AtomicInteger files = new AtomicInteger();

    BenchHost(Path home, Path work) {
        this.home = home;
        this.work = work;
        if (cores.size() < 2) {
            throw new BenchFailure("two cores are needed: one for the servers and one for the load");
        }
        run(
                "taskset",
                "-apc",
                core(Core.LOAD),
                String.valueOf(ProcessHandle.current().pid()));
    }

    String source(String name) {
        return home.resolve("sipp-scenarios").resolve(name).toString();
    }

    Path file(String name) {
        return work.resolve(files.incrementAndGet() + "-" + name);
    }

    Path write(String name, String text) {
        return write(file(name), text);
    }

    /** Builds one of the C programs. */
    String compile(String name) {
        String program = file(name).toString();
        run("cc", "-O2", "-o", program, source("bench/" + name + ".c"));
        return program;
    }

    String run(String... command) {
        return start(new ProcessBuilder(command), command[0]).result(120);
    }

    ChildProcess start(Core core, List<String> command) {
        return start(pinned(core, command), command.get(0));
    }

    /** Starts a process whose standard output the caller reads. */
    ChildProcess pipe(Core core, List<String> command, Path input) {
        return launch(pinned(core, command).redirectInput(input.toFile()), command.get(0), file("output"));
    }

    private ChildProcess start(ProcessBuilder builder, String name) {
        Path output = file(Path.of(name).getFileName() + ".log");
        return launch(builder.redirectOutput(output.toFile()), name, output);
    }

    private ChildProcess launch(ProcessBuilder builder, String name, Path output) {
        try {
            write(output, "");
            ChildProcess child = new ChildProcess(
                    name,
                    builder.directory(work.toFile()).redirectErrorStream(true).start(),
                    output);
            children.push(child);
            return child;
        } catch (IOException e) {
            throw new BenchFailure(e);
        }
    }

    private ProcessBuilder pinned(Core core, List<String> command) {
        return new ProcessBuilder(Stream.concat(Stream.of("taskset", "-c", core(core)), command.stream())
                .toList());
    }

    private String core(Core core) {
        return String.valueOf(cores.get(core == Core.LOAD ? cores.size() - 1 : 0));
    }

    /** Returns the first of ten unused ports, below the ranges that the kernel and the relays use. */
    int ports() {
        while (true) {
            int first = 10_000 + ThreadLocalRandom.current().nextInt(1000) * PORT_BLOCK;
            String sockets = read(Path.of("/proc/net/udp")) + read(Path.of("/proc/net/tcp"));
            if (blocks.add(first)
                    && IntStream.range(first, first + PORT_BLOCK).noneMatch(port -> sockets.contains(hex(port)))) {
                return first;
            }
        }
    }

    static boolean isBound(int udpPort) {
        return read(Path.of("/proc/net/udp")).contains(hex(udpPort) + "00000000:0000");
    }

    private static String hex(int port) {
        return ":%04X ".formatted(port);
    }

    /** Returns for how many seconds the load generator's core has been idle. */
    double loadCoreIdle() {
        return read(Path.of("/proc/stat"))
                .lines()
                .filter(line -> line.startsWith("cpu" + core(Core.LOAD) + " "))
                .mapToDouble(line -> Long.parseLong(line.split(" ", -1)[4]) / 100.0)
                .sum();
    }

    private static List<Integer> allowedCores() {
        return Arrays.stream(field(read(Path.of("/proc/self/status")), "Cpus_allowed_list")
                        .split(","))
                .map(range -> range.split("-", -1))
                .flatMap(ends -> IntStream.rangeClosed(
                                Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1]))
                        .boxed())
                .toList();
    }

    String describe() {
        return "%s, %d cores, Linux %s, Java %s"
                .formatted(
                        field(read(Path.of("/proc/cpuinfo")), "model name"),
                        cores.size(),
                        System.getProperty("os.version"),
                        System.getProperty("java.version"));
    }

    private static String field(String text, String name) {
        return text.lines()
                .filter(line -> line.startsWith(name))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst()
                .orElse("");
    }

    /** Returns the seconds since 1970, as SIPp logs them. */
    static double now() {
        return System.currentTimeMillis() / 1000.0;
    }

    static boolean await(double seconds, BooleanSupplier done) {
        for (double end = now() + seconds; !done.getAsBoolean(); LockSupport.parkNanos(50_000_000)) {
            if (now() > end) {
                return false;
            }
        }
        return true;
    }

    static void pause(double seconds) {
        await(seconds, () -> false);
    }

    static String read(Path file) {
        try {
            return Files.exists(file) ? new String(Files.readAllBytes(file), UTF_8) : "";
        } catch (IOException e) {
            throw new BenchFailure(e);
        }
    }

    static Path write(Path file, String text) {
        try {
            return Files.writeString(file, text);
        } catch (IOException e) {
            throw new BenchFailure(e);
        }
    }

    @Override
    public void close() {
        for (ChildProcess child = children.poll(); child != null; child = children.poll()) {
            child.close();
        }
    }
}

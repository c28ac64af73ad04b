package org.mcptt.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** A process that the benchmark started, together with its descendants. */
final class ChildProcess implements AutoCloseable {
    /** This is USER_HZ, the unit of the CPU times in /proc. */
    private static final double TICKS_A_SECOND = 100;

    final Process process;
    private final String name;
    private final Path output;

    ChildProcess(String name, Process process, Path output) {
        this.name = name;
        this.process = process;
        this.output = output;
    }

    /** Returns the user and system CPU time so far, or 0 once the process has ended. */
    double cpuSeconds() {
        return Stream.concat(Stream.of(process.toHandle()), process.descendants())
                .mapToDouble(each -> cpuSeconds(each.pid()))
                .sum();
    }

    private static double cpuSeconds(long pid) {
        try {
            String stat = Files.readString(Path.of("/proc", String.valueOf(pid), "stat"));
            String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
            return (Long.parseLong(fields[11]) + Long.parseLong(fields[12])) / TICKS_A_SECOND;
        } catch (IOException gone) {
            return 0;
        }
    }

    String output() {
        return BenchHost.read(output);
    }

    /** Waits until the process is ready. Throws if it ends first, or after a minute. */
    void awaitReady(BooleanSupplier ready) {
        if (!BenchHost.await(60, () -> !process.isAlive() || ready.getAsBoolean()) || !process.isAlive()) {
            throw new BenchFailure(name + " did not start: " + output());
        }
    }

    boolean endsWithin(double seconds) {
        try {
            return process.waitFor(Math.round(seconds * 1000), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            throw new BenchFailure(e);
        }
    }

    /** Waits for the process and returns its output. Throws unless it exits with 0 in time. */
    String result(double seconds) {
        if (!endsWithin(seconds) || process.exitValue() != 0) {
            close();
            throw new BenchFailure(name + " failed: " + output());
        }
        return output();
    }

    @Override
    public void close() {
        List<ProcessHandle> forked = process.descendants().toList();
        process.destroy();
        if (!endsWithin(3)) {
            process.destroyForcibly().onExit().join();
        }
        forked.forEach(ProcessHandle::destroyForcibly);
    }
}

package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A child process whose output goes to a file. Closing it stops the process and its descendants. */
final class Child implements AutoCloseable {
    private final Process process;
    private final Path log;

    Child(Path folder, List<String> command) {
        try {
            log = Files.createTempFile(folder, "output", ".log");
            ProcessBuilder builder = new ProcessBuilder(command);
            // A JVM announces these in its output.
            builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
            process = builder.directory(folder.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            process.getOutputStream().close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String output() {
        return Tools.read(log);
    }

    boolean isAlive() {
        return process.isAlive();
    }

    /** Sends SIGKILL, and waits for the end. */
    void kill() {
        process.destroyForcibly().onExit().join();
    }

    /** Sends SIGKILL to the process and its workers. Their sockets close a moment later. */
    void killWithDescendants() {
        List<ProcessHandle> descendants = process.descendants().toList();
        kill();
        descendants.forEach(ProcessHandle::destroyForcibly);
    }

    void signal(String name) {
        assertThat(Tools.run(log.getParent(), List.of("sh", "-c", "kill -" + name + " " + process.pid()))
                        .exit())
                .isZero();
    }

    /** Sends SIGTERM. */
    void terminate() {
        process.destroy();
    }

    Tools.Result finish() {
        assertThat(endsWithin(90)).as(() -> "still running:\n" + output()).isTrue();
        return new Tools.Result(process.exitValue(), output());
    }

    @Override
    public void close() {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.destroy();
        if (!endsWithin(10)) {
            process.destroyForcibly();
        }
        descendants.forEach(ProcessHandle::destroyForcibly);
    }

    private boolean endsWithin(int seconds) {
        try {
            return process.waitFor(seconds, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}

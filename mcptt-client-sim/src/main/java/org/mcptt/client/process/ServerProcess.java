package org.mcptt.client.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.event.ClientException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs an MCPTT server in a child process, with its configuration in a temporary folder.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class ServerProcess implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ServerProcess.class);
    private static final String READY = "ready: ";
    private static final int START_SECONDS = 60;

    /** Writes a configuration, and returns its main file. */
    public interface Configuration {
        Path writeTo(Path folder) throws IOException;
    }

    private final Consumer<String> log;
    private final CompletableFuture<String> ready = new CompletableFuture<>();
    private @Nullable Path folder;
    private @Nullable Process process;

    /** {@code log} receives each line that the server prints, on another thread. */
    public ServerProcess(Consumer<String> log) {
        this.log = log;
    }

    /**
     * Appends {@code server --config FILE} to the {@code mcptt} command, starts it, and waits until the server is
     * ready.
     */
    public void start(ProcessBuilder mcptt, Configuration configuration) {
        try {
            launch(mcptt, configuration);
            var unused = ready.get(START_SECONDS, TimeUnit.SECONDS);
        } catch (IOException e) {
            throw new ClientException("cannot start the server: " + e.getMessage());
        } catch (ExecutionException e) {
            throw new ClientException(
                    String.valueOf(requireNonNull(e.getCause()).getMessage()));
        } catch (TimeoutException e) {
            throw new ClientException("the server was not ready within " + START_SECONDS + "s");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ClientException("interrupted");
        }
    }

    /** Returns the server's listening address for this scheme, as in {@code udp://127.0.0.1:40123}. */
    public String address(String scheme) {
        return Stream.of(ready.join().split(" ", -1))
                .filter(word -> word.startsWith(scheme + "://"))
                .findFirst()
                .orElseThrow();
    }

    public synchronized ProcessHandle handle() {
        return requireNonNull(process).toHandle();
    }

    public synchronized Path folder() {
        return requireNonNull(folder);
    }

    private synchronized void launch(ProcessBuilder mcptt, Configuration configuration) throws IOException {
        folder = Files.createTempDirectory("mcptt-lab");
        mcptt.command()
                .addAll(List.of(
                        "server", "--config", configuration.writeTo(folder).toString()));
        Process child = mcptt.redirectErrorStream(true).start();
        process = child;
        Thread reader = new Thread(() -> read(child), "server-output");
        reader.setDaemon(true);
        reader.start();
    }

    private void read(Process child) {
        Deque<String> last = new ArrayDeque<>();
        try (BufferedReader output = child.inputReader(UTF_8)) {
            for (String line = output.readLine(); line != null; line = output.readLine()) {
                log.accept(line);
                if (line.contains(READY)) {
                    ready.complete(line);
                }
                last.add(line);
                if (last.size() > 3) {
                    last.remove();
                }
            }
        } catch (IOException e) {
            LOG.debug("the server's output was closed");
        }
        ready.completeExceptionally(new ClientException("the server did not start: " + String.join(" / ", last)));
    }

    @Override
    public synchronized void close() {
        if (process != null) {
            process.destroy();
            if (process.onExit()
                    .completeOnTimeout(process, 3, TimeUnit.SECONDS)
                    .join()
                    .isAlive()) {
                process.destroyForcibly().onExit().join();
            }
        }
        if (folder != null) {
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            } catch (IOException e) {
                LOG.warn("cannot remove {}: {}", folder, e.toString());
            }
        }
    }
}

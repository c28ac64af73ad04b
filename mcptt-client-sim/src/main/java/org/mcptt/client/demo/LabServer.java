package org.mcptt.client.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.event.ClientException;
import org.mcptt.sip.message.Tokens;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A server in a child process, with a configuration of its own in a temporary folder. */
final class LabServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LabServer.class);
    private static final Pattern READY = Pattern.compile("\\bready\\b.*?(udp://[\\d.]+:\\d+)");
    private static final int START_SECONDS = 60;
    private static final String SERVER_YAML = """
            domain: mcptt.example.org
            users: users.yaml
            sip:
              listen: [udp://127.0.0.1:0]
              identity: sip:mcptt@ims.example.org
            media:
              ports: any
            """;
    private static final String USERS_YAML = """
            roles:
              responder: [private-call, private-call-participation, automatic-commencement, manual-commencement]
            users:
              - id: sip:alice@mcptt.example.org
                public-identities: [sip:alice@ims.example.org]
                password: "PASSWORD"
                role: responder
                allow: [emergency-private-call, cancel-private-emergency-call, activate-emergency-alert,
                  cancel-emergency-alert, request-first-to-answer-call, takeover-functional-alias-other-user,
                  call-transfer, call-transfer-to-any-user, request-private-call-call-back,
                  cancel-private-call-call-back, request-remote-init-private-call]
              - id: sip:bob@mcptt.example.org
                public-identities: [sip:bob@ims.example.org]
                password: "PASSWORD"
                role: responder
                allow: [call-forwarding, call-forward-manual-input]
              - id: sip:erin@mcptt.example.org
                public-identities: [sip:erin@ims.example.org]
                password: "PASSWORD"
                role: responder
            aliases:
              - id: sip:medic1@fa.example.org
                users: [sip:alice@mcptt.example.org, sip:bob@mcptt.example.org]
            """;

    final String password = Tokens.next();
    private final CompletableFuture<String> address = new CompletableFuture<>();
    private final BlockingQueue<String> callLines = new LinkedBlockingQueue<>();
    private @Nullable Path folder;
    private @Nullable Process process;

    /** Returns the server's SIP address once it is ready. */
    String start(String classpath) {
        try {
            launch(classpath);
            return address.get(START_SECONDS, TimeUnit.SECONDS);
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

    static Path configure(Path folder, String password) throws IOException {
        Files.writeString(folder.resolve("users.yaml"), USERS_YAML.replace("PASSWORD", password));
        return Files.writeString(folder.resolve("server.yaml"), SERVER_YAML);
    }

    private synchronized void launch(String classpath) throws IOException {
        folder = Files.createTempDirectory("mcptt-demo");
        Path config = configure(folder, password);
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--enable-native-access=ALL-UNNAMED",
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-cp",
                        classpath,
                        "org.mcptt.server.cli.Main",
                        "server",
                        "--config",
                        config.toString())
                .redirectErrorStream(true)
                .start();
        process = child;
        Thread reader = new Thread(() -> read(child), "server-output");
        reader.setDaemon(true);
        reader.start();
    }

    private void read(Process child) {
        Deque<String> last = new ArrayDeque<>();
        try (BufferedReader output = child.inputReader(UTF_8)) {
            for (String line = output.readLine(); line != null; line = output.readLine()) {
                Matcher ready = READY.matcher(line);
                if (line.contains("call=")) {
                    callLines.add(line.substring(line.indexOf("call=")));
                } else if (ready.find()) {
                    address.complete(ready.group(1));
                }
                last.add(line);
                if (last.size() > 3) {
                    last.remove();
                }
            }
        } catch (IOException e) {
            LOG.debug("the server's output was closed");
        }
        address.completeExceptionally(new ClientException("the server did not start: " + String.join(" / ", last)));
    }

    /** The log line of the next call to end. */
    Optional<String> nextCallLine() {
        try {
            return Optional.ofNullable(callLines.poll(2, TimeUnit.SECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ClientException("interrupted");
        }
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

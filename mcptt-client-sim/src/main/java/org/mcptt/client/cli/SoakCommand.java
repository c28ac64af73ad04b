package org.mcptt.client.cli;

import java.time.Duration;
import java.util.concurrent.Callable;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.soak.Soak;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Implements the {@code mcptt soak} command, which runs the soak test. */
@Command(
        name = "mcptt soak",
        description =
                "Runs a server on free loopback ports under calls, registrations, reloads and faults. Fails unless its"
                        + " heap, file descriptors, threads and direct memory stay flat.")
final class SoakCommand implements Callable<Integer> {
    /** In a shorter run, the server would still be warming up during the samples that are compared. */
    private static final int MIN_MINUTES = 5;

    private static final int MAX_MINUTES = 7 * 24 * 60;

    private final StandardStreams streams;

    @Option(
            names = "--minutes",
            paramLabel = "N",
            description = "How long; it then winds down for at most 5 more. Default: 60.")
    int minutes = 60;

    SoakCommand(StandardStreams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() throws InterruptedException {
        if (minutes < MIN_MINUTES || minutes > MAX_MINUTES) {
            throw new IllegalArgumentException("--minutes: a soak takes " + MIN_MINUTES + " to " + MAX_MINUTES);
        }
        try {
            new Soak(streams.out()).run(Main.fromLauncher("mcptt.launcher"), Duration.ofMinutes(minutes));
            return 0;
        } catch (ClientException failure) {
            streams.printError("the soak failed: " + failure.getMessage());
            return 1;
        }
    }
}

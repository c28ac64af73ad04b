package org.mcptt.server.cli;

import ch.qos.logback.classic.LoggerContext;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.mcptt.input.InputException;
import org.mcptt.server.Server;
import org.mcptt.server.config.Config;
import org.mcptt.server.config.OperationsSettings;
import org.mcptt.sip.transport.ListeningPoint;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;

/** The {@code server} command, which runs the server until a signal tells it to drain and stop. */
@CommandLine.Command(
        name = "server",
        description =
                "Runs the server. SIGHUP reloads the users. SIGTERM or Ctrl-C drains and stops it; a second one stops it at once.")
final class ServerCommand implements Callable<Integer> {
    @CommandLine.Mixin
    private ConfigOption option = new ConfigOption();

    @Override
    public Integer call() throws InterruptedException {
        Config config = option.read();
        if (config.operations().logFormat() == OperationsSettings.LogFormat.JSON) {
            JsonLog.install();
        }
        Logger log = LoggerFactory.getLogger(ServerCommand.class);
        Semaphore stops = new Semaphore(0);
        LongSupplier droppedLogLines =
                () -> LogQueue.installed().map(LogQueue::droppedLines).orElse(0L);
        try (Server server = Server.start(config, droppedLogLines)) {
            List.of("TERM", "INT").forEach(name -> Signals.on(name, stops::release));
            Signals.on("HUP", () -> reload(server));
            config.remarks().forEach(remark -> log.warn("{}", remark));
            log.info(
                    "ready: {} on {}{}",
                    config.domain(),
                    server.listeningPoints().stream()
                            .map(ListeningPoint::toString)
                            .collect(Collectors.joining(" ")),
                    server.adminUrl().map(url -> " " + url).orElse(""));
            stops.acquire();
            log.info(
                    "draining: {} calls have {} s to end",
                    server.status().calls(),
                    config.operations().drainGrace().toSeconds());
            server.drain(stops::tryAcquire);
        }
        log.info("stopped");
        ((LoggerContext) LoggerFactory.getILoggerFactory()).stop();
        return 0;
    }

    private static void reload(Server server) {
        try {
            server.reload("SIGHUP");
        } catch (InputException logged) {
            // The error is already logged, and the old users stay in force. A signal has no caller to report to.
        }
    }
}

package org.mcptt.server.cli;

import ch.qos.logback.classic.LoggerContext;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import org.mcptt.server.Server;
import org.mcptt.server.config.Config;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.ListeningPoint;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;

@CommandLine.Command(name = "server", description = "Runs the server until it is interrupted or terminated.")
final class ServerCommand implements Callable<Integer> {
    @CommandLine.Mixin
    private ConfigOption option = new ConfigOption();

    @Override
    public Integer call() throws InterruptedException {
        Config config = option.read();
        Server server = Server.start(config);
        Logger log = LoggerFactory.getLogger(ServerCommand.class);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            server.close();
            log.info("stopped");
            ((LoggerContext) LoggerFactory.getILoggerFactory()).stop();
            // Being told to stop is no failure, but the JVM would exit with the signal's number.
            Runtime.getRuntime().halt(0);
        }));
        config.remarks().forEach(remark -> log.warn("{}", remark));
        log.info(
                "ready: {} on {}{}",
                config.domain(),
                server.listeningPoints().stream().map(ListeningPoint::toString).collect(Collectors.joining(" ")),
                server.adminAddress()
                        .map(address -> " http://" + Addresses.text(address))
                        .orElse(""));
        new CountDownLatch(1).await();
        return 0;
    }
}

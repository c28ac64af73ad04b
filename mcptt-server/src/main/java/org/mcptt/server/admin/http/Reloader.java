package org.mcptt.server.admin.http;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.input.InputException;
import org.mcptt.server.admin.AdminControls;
import org.mcptt.server.config.Config;
import org.mcptt.server.support.LogLine;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reloads the users from the configuration, when the admin API or SIGHUP asks for it. */
public final class Reloader {
    private static final Logger LOG = LoggerFactory.getLogger(Reloader.class);

    private final Path configuration;
    private final AdminControls controls;
    private volatile Optional<String> problem = Optional.empty();

    public Reloader(Path configuration, AdminControls controls) {
        this.configuration = configuration;
        this.controls = controls;
    }

    /**
     * Reloads the users, and returns a message for the operator. If the configuration has an error, it throws
     * {@link InputException} and changes nothing.
     */
    public synchronized String reload(String source) {
        LogLine line = new LogLine().word("admin").field("action", "reload").field("source", source);
        Config config;
        try {
            config = Config.read(configuration);
        } catch (InputException e) {
            List<String> mistakes = String.valueOf(e.getMessage()).lines().toList();
            problem = Optional.of("the last reload failed, and the old users are in force: " + mistakes.get(0));
            LOG.error("{}", line.field("result", "the old users stay in force"));
            mistakes.stream().limit(100).forEach(mistake -> LOG.error("{}", mistake));
            throw e;
        }
        int count = config.directory().size();
        controls.userReload().replace(config.directory(), controls.clock().get());
        problem = Optional.empty();
        LOG.info("{}", line.field("result", "reloaded").field("users", count));
        config.remarks().forEach(remark -> LOG.warn("{}", remark));
        return Stream.concat(
                        Stream.of("reloaded " + count + " users; the server's other settings change only at a restart"),
                        config.remarks().stream())
                .collect(Collectors.joining("\n"));
    }

    Optional<String> problem() {
        return problem;
    }
}

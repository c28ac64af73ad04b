package org.mcptt.server.cli;

import java.nio.file.Path;
import org.mcptt.server.config.Config;
import picocli.CommandLine;

/** The {@code --config} option, which every command has. */
final class ConfigOption {
    @CommandLine.Option(
            names = "--config",
            scope = CommandLine.ScopeType.INHERIT,
            paramLabel = "FILE",
            description = "The configuration. Default: the project's config/server.yaml.")
    private Path file = Path.of(System.getProperty("mcptt.home", ""), "config", "server.yaml");

    Path file() {
        return file;
    }

    Config read() {
        return Config.read(file);
    }
}

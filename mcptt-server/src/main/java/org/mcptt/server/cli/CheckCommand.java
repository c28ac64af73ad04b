package org.mcptt.server.cli;

import static java.util.Objects.requireNonNull;

import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.input.Findings;
import org.mcptt.server.config.Config;
import picocli.CommandLine;

/** The {@code check} command, which validates the configuration and the users without starting the server. */
@CommandLine.Command(
        name = "check",
        description =
                "Checks the configuration and the users. Exits 0, or 2 with file, line and cause of every mistake.")
final class CheckCommand implements Runnable {
    @CommandLine.Mixin
    private ConfigOption option = new ConfigOption();

    @CommandLine.Option(
            names = "--no-lab-passwords",
            description = "Count the examples' password and secret as mistakes.")
    private boolean noLabPasswords;

    @CommandLine.Spec
    private CommandLine.Model.@Nullable CommandSpec spec;

    @Override
    public void run() {
        Config config = option.read();
        if (noLabPasswords) {
            Findings findings = new Findings();
            config.labPasswords()
                    .forEach(place ->
                            findings.add(place.error("this is the lab's password, which is public; change it")));
            findings.requireNoMistake();
        }
        CommandLine command = requireNonNull(spec).commandLine();
        config.remarks().forEach(command.getErr()::println);
        command.getOut()
                .println("ok: " + config.domain() + ", " + config.directory().size() + " users, "
                        + config.sip()
                                .core()
                                .map(core -> "behind the core at "
                                        + core.routes().stream()
                                                .map(Object::toString)
                                                .collect(Collectors.joining(" or ")))
                                .orElse("its own registrar"));
    }
}

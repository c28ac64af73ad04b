package org.mcptt.server.cli;

import org.mcptt.input.InputException;
import picocli.CommandLine;

/**
 * The entry point of the {@code server}, {@code check} and {@code admin} commands. A user's mistake is reported without
 * a stack trace, with exit code 2.
 */
@CommandLine.Command(
        name = "mcptt",
        subcommands = {ServerCommand.class, CheckCommand.class})
public final class Main {
    @CommandLine.Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = CommandLine.ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    private Main() {}

    public static void main(String[] arguments) {
        System.getProperties().putIfAbsent("logback.configurationFile", "org/mcptt/server/logback.xml");
        System.exit(commandLine(arguments).execute(arguments));
    }

    static CommandLine commandLine(String... words) {
        CommandLine main = new CommandLine(new Main());
        // The server command skips this, because loading the admin command's many options would delay start-up.
        if (words.length == 0 || !words[0].equals("server")) {
            main.addSubcommand(new AdminCommand());
        }
        return main.setParameterExceptionHandler((mistake, arguments) -> {
                    CommandLine command = mistake.getCommandLine();
                    command.getErr()
                            .println(mistake.getMessage() + "; see "
                                    + command.getCommandSpec().qualifiedName() + " --help");
                    return CommandLine.ExitCode.USAGE;
                })
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (failure instanceof AdminFailure known) {
                        command.getErr().println(known.getMessage());
                        return known.exitCode;
                    }
                    if (!(failure instanceof InputException)) {
                        throw failure;
                    }
                    command.getErr().println(failure.getMessage());
                    return CommandLine.ExitCode.USAGE;
                });
    }
}

package org.mcptt.client.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.mcptt.client.demo.Demo;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.script.Words;
import org.mcptt.input.InputException;
import org.mcptt.input.Spelling;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * This is the entry point of {@code mcptt client}, {@code mcptt demo} and {@code mcptt soak}. The exit status is 0 for
 * success, 1 for a failure, and 2 for an error in the command line or an input file.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Main {
    private static final int USAGE_ERROR = 2;
    private static final List<String> COMMANDS = List.of("client", "demo", "soak");

    private Main() {}

    public static void main(String[] args) {
        System.getProperties().putIfAbsent("logback.configurationFile", "mcptt-client-logback.xml");
        System.exit(run(new StandardStreams(System.in, System.out, System.err, isInteractive()), args));
    }

    /**
     * Java 22 to 24 return a console even without a terminal. There, a failed piped command does not affect the exit
     * status.
     */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean isInteractive() {
        return System.console() != null;
    }

    static int run(StandardStreams streams, String... args) {
        String name = args.length == 0 ? "" : args[0];
        if (!COMMANDS.contains(name)) {
            streams.printError(Spelling.unknown("command", name, COMMANDS));
            return USAGE_ERROR;
        }
        boolean crowd = name.equals("client") && args.length > 1 && args[1].equals("crowd");
        CommandSpec spec = switch (name) {
            case "demo" -> demo(streams);
            case "soak" -> CommandSpec.forAnnotatedObject(new SoakCommand(streams));
            default -> crowd ? new CrowdCommand(streams).spec() : new ClientCommand(streams).spec();
        };
        spec.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this.")
                .build());
        spec.usageMessage().abbreviateSynopsis(true).width(100).longOptionsMaxWidth(36);
        return new CommandLine(spec)
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .setOut(new PrintWriter(new OutputStreamWriter(streams.out(), UTF_8), true))
                .setParameterExceptionHandler((mistake, all) -> {
                    streams.printError(describe(mistake, spec) + " (see " + spec.name() + " --help)");
                    return USAGE_ERROR;
                })
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    boolean mistake = failure instanceof InputException || failure instanceof IllegalArgumentException;
                    if (failure instanceof InputException) {
                        String.valueOf(failure.getMessage()).lines().forEach(streams::printError);
                    } else {
                        streams.printError(mistake ? String.valueOf(failure.getMessage()) : failure.toString());
                    }
                    return mistake ? USAGE_ERROR : 1;
                })
                .execute(Arrays.copyOfRange(args, crowd ? 2 : 1, args.length));
    }

    /** Describes a usage error. It never quotes the value of a misspelt flag, which may be a password. */
    private static String describe(CommandLine.ParameterException mistake, CommandSpec spec) {
        if (mistake instanceof CommandLine.UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()) {
            String word = unmatched.getUnmatched().get(0).split("=", 2)[0];
            return word.startsWith("-")
                    ? Spelling.unknown(
                            "option",
                            word,
                            spec.options().stream().map(OptionSpec::longestName).toList())
                    : "unexpected argument '" + word + "'";
        }
        return String.valueOf(mistake.getMessage());
    }

    private static CommandSpec demo(StandardStreams streams) {
        CommandLine.Model.PositionalParamSpec service = CommandLine.Model.PositionalParamSpec.builder()
                .paramLabel("SERVICE")
                .index("0")
                .arity("0..1")
                .type(String.class)
                .description("Show one service instead of ordinary calls: " + Demo.services())
                .build();
        Callable<Integer> demo = () -> {
            String[] known = Stream.concat(
                            Words.namesOf(Demo.class).stream(), Stream.of(Demo.OFF_NETWORK, Demo.FAILOVER))
                    .toArray(String[]::new);
            String chosen = Words.among("service", requireNonNullElse(service.getValue(), "calls"), known);
            try {
                if (chosen.equals(Demo.OFF_NETWORK)) {
                    Demo.runOffNetwork(streams.out());
                } else if (chosen.equals(Demo.FAILOVER)) {
                    Demo.runFailover(fromLauncher("mcptt.server.classpath"), streams.out());
                } else {
                    Words.choice("service", chosen, Demo.class)
                            .run(fromLauncher("mcptt.server.classpath"), streams.out());
                }
                return 0;
            } catch (ClientException failure) {
                streams.printError("the demo failed: " + failure.getMessage());
                return 1;
            }
        };
        CommandSpec spec =
                CommandSpec.wrapWithoutInspection(demo).name("mcptt demo").addPositional(service);
        spec.usageMessage().description("Runs a server and its clients on free loopback ports, and draws their calls.");
        return spec;
    }

    static String fromLauncher(String property) {
        String value = System.getProperty(property);
        if (value == null) {
            throw new IllegalArgumentException(
                    "the system property " + property + " is not set; run this with ./mcptt");
        }
        return value;
    }
}

package org.mcptt.client.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.crowd.Crowd;
import org.mcptt.client.crowd.CrowdLab;
import org.mcptt.client.crowd.Prerecorded;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.process.AtExit;
import org.mcptt.client.script.Commands;
import org.mcptt.input.Durations;
import org.mcptt.input.Location;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** Implements the {@code mcptt client crowd} command, which generates call load. */
@Command(
        name = "mcptt client crowd",
        description = "Registers many users, who call each other with floor control and speech.",
        sortOptions = false)
final class CrowdCommand implements Callable<Integer> {
    private static final int MAX_USERS = 20_000;
    private static final Set<String> KEYS = Set.of(
            "server",
            "domain",
            "ims-domain",
            "service-identity",
            "password",
            "password-file",
            "address",
            "authorities",
            "codecs",
            "keep-alive",
            "refresh");

    private final StandardStreams streams;
    private final Settings settings = new Settings(setting -> KEYS.contains(setting.key()));

    @Option(names = "--users", paramLabel = "N", description = "How many. Default: 1000.")
    int users = 1000;

    @Option(names = "--names", paramLabel = "TEXT", description = "Their names, before the number. Default: crowd.")
    String names = "crowd";

    @Option(names = "--rate", paramLabel = "N", description = "Calls a second. Default: 20.")
    double rate = 20;

    @Option(names = "--duration", paramLabel = "DURATION", description = "How long to place calls for. Default: 1m.")
    String duration = "1m";

    @Option(
            names = "--talk",
            paramLabel = "FILE|DURATION",
            description = "What each side says: a WAV file, or a tone. Default: 1s.")
    String talk = "1s";

    @Option(
            names = "--write-lab",
            paramLabel = "FOLDER",
            description = "Only write a server configuration that has these users.")
    @Nullable
    Path lab;

    CrowdCommand(StandardStreams streams) {
        this.streams = streams;
    }

    CommandSpec spec() {
        return settings.addTo(CommandSpec.forAnnotatedObject(this));
    }

    @Override
    public Integer call() throws InterruptedException {
        Settings.Loaded loaded = settings.load(streams::printError);
        Crowd.Plan plan = plan(loaded.codecs().get(0).rate());
        if (lab != null) {
            return writeLab(lab, plan);
        }
        List<Prerecorded> codecs = loaded.codecs().stream()
                .map(codec -> new Prerecorded(codec, plan.speech()))
                .toList();
        Crowd crowd = new Crowd(
                plan,
                () -> loaded.builderForOtherUser()
                        .codecs(codecs)
                        .offNetwork(false)
                        .preEstablished(false),
                streams.out()::println);
        try (AtExit cleanUp = new AtExit(() -> {
            if (crowd.tally().completed() + crowd.tally().failed() > 0) {
                crowd.tally().report().forEach(streams.out()::println);
            }
            crowd.close();
        })) {
            try {
                crowd.run();
            } catch (ClientException | RejectedExecutionException failure) {
                if (!cleanUp.hasStarted()) {
                    streams.printError(String.valueOf(failure.getMessage()));
                }
                return 1;
            }
        }
        return crowd.tally().failed() == 0 ? 0 : 1;
    }

    private Crowd.Plan plan(int sampleRate) {
        if (users < 2 || users > MAX_USERS) {
            throw new IllegalArgumentException("--users: a crowd has 2 to " + MAX_USERS);
        }
        if (!(rate > 0 && rate <= 10_000)) {
            throw new IllegalArgumentException("--rate: must be above 0, and at most 10000");
        }
        if (!names.matches("[\\w.-]+")) {
            throw new IllegalArgumentException(
                    "--names: write letters, digits, dots and dashes; --domain gives the rest");
        }

        Audio speech = Commands.speech(talk, Path.of("")).at(sampleRate);
        return new Crowd.Plan(users, names, rate, Durations.parse(duration), speech);
    }

    private int writeLab(Path folder, Crowd.Plan plan) {
        try {
            streams.out().println("Next: ./mcptt server --config " + CrowdLab.write(folder, plan));
            return 0;
        } catch (IOException e) {
            throw new Location(folder.toString(), 0).error("cannot write: " + Resources.causeOf(e));
        }
    }
}

package org.mcptt.client.cli;

import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.McpttClient;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.audio.SoundCard;
import org.mcptt.client.audio.WavWriter;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.capture.PcapWriter;
import org.mcptt.client.capture.Trace;
import org.mcptt.client.console.Console;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.client.event.Explanation;
import org.mcptt.client.process.AtExit;
import org.mcptt.client.script.Commands;
import org.mcptt.client.script.Keyboard;
import org.mcptt.client.script.Script;
import org.mcptt.client.script.Terminal;
import org.mcptt.client.script.Words;
import org.mcptt.input.TextFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** Implements the {@code mcptt client} command, which runs clients interactively or from a script. */
@Command(
        name = "mcptt client",
        description = {"Runs a simulated handset, typed at or scripted.", "For load, see mcptt client crowd --help."},
        sortOptions = false)
final class ClientCommand implements Callable<Integer> {
    /** Suppresses error messages once shutdown has begun, because Ctrl-C makes the running steps fail. */
    private record QuietOnExitTerminal(Terminal terminal, AtExit exit) implements Terminal {
        @Override
        public Terminal of(String client) {
            return new QuietOnExitTerminal(terminal.of(client), exit);
        }

        @Override
        public void event(Event event) {
            terminal.event(event);
        }

        @Override
        public void note(String text) {
            terminal.note(text);
        }

        @Override
        public void error(String line) {
            if (!exit.hasStarted()) {
                terminal.error(line);
            }
        }
    }

    private final StandardStreams streams;
    private final Settings settings = new Settings(setting -> true);
    private final Resources resources;
    private final List<String> warnings = new ArrayList<>();

    @Option(names = "--script", paramLabel = "FILE", description = "Run these commands and exit; - is standard input.")
    private @Nullable Path script;

    @Option(names = "--json", description = "Print each event as a line of JSON.")
    private boolean json;

    @Option(names = "--record", paramLabel = "FILE", description = "Write what is heard, as 16-bit mono WAV.")
    private @Nullable Path recording;

    @Option(names = "--pcap", paramLabel = "FILE", description = "Write every packet, for Wireshark.")
    private @Nullable Path capture;

    @Option(names = "--trace", description = "Print every message.")
    private boolean trace;

    private Consumer<Packet> tap = packet -> {};

    ClientCommand(StandardStreams streams) {
        this.streams = streams;
        this.resources = new Resources(streams);
    }

    CommandSpec spec() {
        CommandSpec spec = settings.addTo(CommandSpec.forAnnotatedObject(this));
        spec.usageMessage().footer("", "Commands:", Commands.help());
        return spec;
    }

    @Override
    public Integer call() throws IOException {
        Settings.Loaded loaded = settings.load(warnings::add);
        Script steps = script == null ? null : script(script);
        boolean succeeded;
        try (AtExit cleanUp = new AtExit(resources::closeAll)) {
            if (capture != null) {
                tap = resources.open(capture, PcapWriter::new);
            }
            Console console = steps == null && !json && streams.interactive()
                    ? Console.open(loaded.contacts())
                            .map(opened -> resources.track("the terminal", opened))
                            .orElse(null)
                    : null;
            Terminal terminal = new QuietOnExitTerminal(
                    console != null ? console : json ? new JsonTerminal(streams, null) : new TextTerminal(streams, ""),
                    cleanUp);
            try {
                succeeded =
                        steps == null ? runInteractive(loaded, console, terminal) : runScript(loaded, steps, terminal);
            } catch (ClientException failure) {
                terminal.error(failure.getMessage());
                succeeded = false;
            }
        }
        return succeeded && resources.allClosedCleanly() ? 0 : 1;
    }

    private boolean runInteractive(Settings.Loaded loaded, @Nullable Console console, Terminal terminal)
            throws IOException {
        McpttClient client =
                build(loaded.builderForConfiguredUser(), recording, hasSound(loaded, console != null), terminal);
        boolean registered = register(client, true);
        if (console != null) {
            console.run(client);
            return true;
        }
        if (streams.interactive()) {
            terminal.note("Type a command, or help.");
        }
        boolean succeeded = Keyboard.run(
                new BufferedReader(new InputStreamReader(streams.in(), Charset.defaultCharset())),
                client,
                terminal,
                streams.interactive());
        // An interactive user has already seen the errors, so only piped input turns them into an exit status.
        return (succeeded && (registered || client.status().get("registered").equals("true"))) || streams.interactive();
    }

    /**
     * Runs a script. A line that names no user is for the configured user, or else for the first user that the script
     * names.
     */
    private boolean runScript(Settings.Loaded loaded, Script steps, Terminal terminal) {
        Map<String, ClientBuilder> builders = new LinkedHashMap<>();
        if (loaded.value("user").isPresent() || steps.users().isEmpty()) {
            builders.put(loaded.builderForConfiguredUser().id(), loaded.builderForConfiguredUser());
        }
        Function<String, String> idOf =
                name -> loaded.builderForOtherUser().user(name).id();
        steps.users()
                .forEach(name -> builders.putIfAbsent(
                        idOf.apply(name), loaded.builderForOtherUser().user(name)));

        Map<String, Script.Actor> actors = new LinkedHashMap<>();
        builders.forEach((id, builder) -> {
            Terminal own = steps.users().isEmpty() ? terminal : terminal.of(id);
            boolean first = actors.isEmpty();
            Path file = first || recording == null ? recording : recordingOf(recording, id);
            actors.put(id, new Script.Actor(build(builder, file, first && hasSound(loaded, false), own), own));
        });
        actors.values().forEach(actor -> register(actor.client(), steps.goesDirect()));
        Map<String, Script.Actor> byName = steps.users().stream()
                .collect(Collectors.toMap(name -> name, name -> requireNonNull(actors.get(idOf.apply(name)))));
        return steps.run(actors.values().iterator().next(), byName);
    }

    private McpttClient build(ClientBuilder client, @Nullable Path record, boolean sound, Terminal terminal) {
        Consumer<Audio> speaker = record == null ? ignored -> {} : resources.open(record, WavWriter::new);
        if (sound) {
            SoundCard card = resources.track("the sound card", new SoundCard(terminal::error));
            card.microphone()
                    .ifPresentOrElse(
                            client::microphone,
                            () -> terminal.note("No microphone: talk FILE sends a WAV file, and talk 2s a tone."));
            speaker = card.speaker().map(speaker::andThen).orElse(speaker);
        }
        client.onEvent(terminal::event).speaker(speaker).tap(tap);
        if (trace) {
            client.tap(packet -> Trace.of(packet).ifPresent(terminal::note));
        }
        warnings.forEach(streams::printError);
        warnings.clear();
        return resources.track("the client", client.build());
    }

    /** Returns false if the server is unreachable and the user can still switch to direct mode. */
    private static boolean register(McpttClient client, boolean mayGoDirect) {
        try {
            client.register();
            return true;
        } catch (ClientException failure) {
            if (client.events().stream().noneMatch(event -> event.type() == EventType.DIRECT_OFFERED)) {
                throw failure;
            } else if (!mayGoDirect) {
                throw new ClientException(failure.getMessage() + " (for direct mode, add --off-network)");
            }
            return false;
        }
    }

    private static boolean hasSound(Settings.Loaded loaded, boolean byDefault) {
        return loaded.value("sound").map(Words::truth).orElse(byDefault);
    }

    /** Names a further user's recording: {@code heard.wav} becomes {@code heard-bob.wav}. */
    private static Path recordingOf(Path first, String id) {
        String suffix = "-" + Explanation.nameOf(id).replaceAll("[^\\w.+-]", "_");
        return first.resolveSibling(String.valueOf(first.getFileName()).replaceFirst("(?i)(\\.wav)?$", suffix + "$1"));
    }

    private Script script(Path file) throws IOException {
        return file.toString().equals("-")
                ? Script.parse("stdin", TextFile.decode("stdin", streams.in().readAllBytes()), Path.of(""))
                : Script.read(file);
    }
}

package org.mcptt.client.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.McpttClient;
import org.mcptt.client.audio.WavWriter;
import org.mcptt.client.capture.PcapWriter;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.process.AtExit;
import org.mcptt.client.script.Commands;
import org.mcptt.client.script.Keyboard;
import org.mcptt.client.script.Script;
import org.mcptt.client.script.Terminal;
import org.mcptt.input.InputException;
import org.mcptt.input.Location;
import org.mcptt.input.TextFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** {@code mcptt client}. */
@Command(name = "mcptt client", description = "Runs a simulated handset, typed at or scripted.", sortOptions = false)
final class ClientCommand implements Callable<Integer> {
    private static final int RECORDING_RATE = 8000;

    private interface Opener<T> {
        T open(Path file) throws IOException;
    }

    /** Says nothing of the steps that Ctrl-C cuts short. */
    private record Hushed(Terminal terminal, AtExit exit) implements Terminal {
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

    private final Streams streams;
    private final Map<Setting, OptionSpec> flags = new LinkedHashMap<>();
    /** Closed from the last to the first. */
    private final Deque<Map.Entry<String, AutoCloseable>> resources = new ArrayDeque<>();

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "Values for the flags from --user on. Default: config/client.yaml.")
    private @Nullable Path config;

    @Option(names = "--script", paramLabel = "FILE", description = "Run these commands and exit; - is standard input.")
    private @Nullable Path script;

    @Option(names = "--json", description = "Print each event as a line of JSON.")
    private boolean json;

    @Option(names = "--record", paramLabel = "FILE", description = "Write what is heard, as 16-bit mono WAV.")
    private @Nullable Path recording;

    @Option(names = "--pcap", paramLabel = "FILE", description = "Write every packet, for Wireshark.")
    private @Nullable Path capture;

    private volatile boolean incomplete;

    ClientCommand(Streams streams) {
        this.streams = streams;
    }

    CommandSpec spec() {
        CommandSpec spec = CommandSpec.forAnnotatedObject(this);
        for (Setting setting : Setting.ALL) {
            OptionSpec flag = OptionSpec.builder("--" + setting.key())
                    .paramLabel(setting.label())
                    .description(setting.help())
                    .type(String.class)
                    .arity(setting.isSwitch() ? "0..1" : "1")
                    .fallbackValue("true")
                    .build();
            flags.put(setting, flag);
            spec.addOption(flag);
        }
        spec.usageMessage().footer("", "Commands:", Commands.help());
        return spec;
    }

    @Override
    public Integer call() throws IOException {
        ClientBuilder settings = settings();
        Script steps = script == null ? null : script(script);

        boolean held;
        try (AtExit cleanUp = new AtExit(this::closeAll)) {
            Terminal terminal = json ? new JsonTerminal(streams) : new TextTerminal(streams);
            held = run(settings, steps, new Hushed(terminal, cleanUp));
        }
        return held && !incomplete ? 0 : 1;
    }

    private boolean run(ClientBuilder settings, @Nullable Script steps, Terminal terminal) throws IOException {
        settings.onEvent(terminal::event);
        settings.speaker(
                recording == null ? unheard -> {} : open(recording, file -> new WavWriter(file, RECORDING_RATE)));
        if (capture != null) {
            settings.tap(open(capture, PcapWriter::new));
        }
        try {
            McpttClient client = keep("the client", settings.build());
            client.register();
            if (steps != null) {
                return steps.run(client, terminal);
            }
            if (streams.typed()) {
                terminal.note("Type a command, or help.");
            }
            // A person has seen their mistakes; a program needs the exit status.
            return Keyboard.run(
                            new BufferedReader(new InputStreamReader(streams.in(), Charset.defaultCharset())),
                            client,
                            terminal)
                    || streams.typed();
        } catch (ClientException failure) {
            terminal.error(failure.getMessage());
            return false;
        }
    }

    private ClientBuilder settings() {
        Map<Setting, String> given = new LinkedHashMap<>();
        flags.forEach((setting, flag) ->
                Optional.<String>ofNullable(flag.getValue()).ifPresent(value -> given.put(setting, value)));
        Set<String> keys = given.keySet().stream().map(Setting::key).collect(Collectors.toSet());
        if (keys.containsAll(List.of("password", "password-file"))) {
            throw new IllegalArgumentException("give --password or --password-file, not both");
        }
        ClientBuilder client = McpttClient.builder();
        Path usual = Path.of(System.getProperty("mcptt.home", ""), "config", "client.yaml");
        if (config != null || Files.exists(usual)) {
            Setting.read(requireNonNullElse(config, usual), keys, client);
        }
        given.forEach((setting, value) -> {
            try {
                setting.apply().accept(client, value);
            } catch (IllegalArgumentException | InputException mistake) {
                throw new IllegalArgumentException("--" + setting.key() + ": " + mistake.getMessage(), mistake);
            }
        });
        return client;
    }

    private Script script(Path file) throws IOException {
        return file.toString().equals("-")
                ? Script.parse("stdin", TextFile.decode("stdin", streams.in().readAllBytes()), Path.of(""))
                : Script.read(file);
    }

    private <T extends AutoCloseable> T open(Path file, Opener<T> opener) {
        try {
            return keep(file.toString(), opener.open(file));
        } catch (IOException e) {
            throw new Location(file.toString(), 0).error("cannot write: " + causeOf(e));
        }
    }

    private static String causeOf(Exception failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such folder";
        }
        if (failure instanceof AccessDeniedException) {
            return "permission denied";
        }
        return String.valueOf(
                failure instanceof FileSystemException system ? system.getReason() : failure.getMessage());
    }

    private synchronized <T extends AutoCloseable> T keep(String name, T resource) {
        resources.push(Map.entry(name, resource));
        return resource;
    }

    private synchronized void closeAll() {
        while (!resources.isEmpty()) {
            Map.Entry<String, AutoCloseable> resource = resources.pop();
            try {
                resource.getValue().close();
            } catch (Exception e) {
                streams.complain(resource.getKey() + " is incomplete: " + causeOf(e));
                incomplete = true;
            }
        }
    }
}

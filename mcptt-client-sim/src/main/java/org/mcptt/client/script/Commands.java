package org.mcptt.client.script;

import static org.mcptt.client.script.Command.ANY;
import static org.mcptt.client.script.Command.plain;

import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.client.McpttClient;
import org.mcptt.client.Names;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.audio.Wav;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Expectation;
import org.mcptt.client.script.Command.Action;
import org.mcptt.client.script.Command.Arguments;
import org.mcptt.input.Durations;
import org.mcptt.input.InputException;
import org.mcptt.input.Location;
import org.mcptt.input.Spelling;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.body.Position;
import org.mcptt.sip.transport.Addresses;

/**
 * Defines and parses the commands that can be typed or scripted.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Commands {
    private static final int TONE_HERTZ = 440;
    private static final Duration MAX_TONE_DURATION = Duration.ofHours(1);
    private static final Pattern DURATION = Pattern.compile("(?i)[\\d.]+ ?(ms|s|sec|m|min|h)?");

    private static final List<Command> CALLS = List.of(
            new Command("call TARGET[,ID...] [OPTION...] [as ALIAS]", 1, ANY, "make a private call", Commands::call),
            plain("answer", "answer the ringing call", McpttClient::answer),
            new Command("reject [no-reason]", 0, 1, "reject it", Commands::reject),
            plain("ignore", "stop the ringing, and tell nobody", McpttClient::ignore),
            new Command("press [PRIORITY]", 0, 1, "ask for the floor", Commands::press),
            plain("release", "give the floor back", McpttClient::release),
            new Command("talk FILE|DURATION", 1, ANY, "send a WAV file, or a tone", Commands::talk),
            plain("hold", "put the call on hold", McpttClient::hold),
            plain("resume", "take it off hold", McpttClient::resume),
            plain("hangup", "end or cancel the call", McpttClient::hangup));

    private static final List<Command> OTHERS = List.of(
            new Command("direct [on|off]", 0, 1, "go off the network, or back to the server", Commands::direct),
            new Command(
                    "discover [ID | group NAME]",
                    0,
                    2,
                    "off the network, look for a user or a group",
                    Commands::discover),
            new Command(
                    "set answer MODE | location LAT,LON | address IP",
                    2,
                    3,
                    "automatic or manual; for alerts; to move to",
                    Commands::set),
            new Command("sleep DURATION", 1, 2, "wait, as in 500ms or 2s", Commands::sleep),
            new Command("expect EVENT [DETAIL...] [DURATION]", 1, ANY, "wait for an event", Commands::expect),
            new Command(
                    "status", 0, 0, "show registration and call", none -> (client, out) -> out.event(client.status())),
            new Command("help [COMMAND]", 0, 1, "show all commands, or one", Commands::explain),
            plain("quit", "hang up, log off and exit", client -> {}));

    private static final List<Command> ALL =
            Stream.of(CALLS, ServiceCommands.ALL, OTHERS).flatMap(List::stream).toList();

    private Commands() {}

    /**
     * Parses one command. Throws {@link IllegalArgumentException} or {@link InputException}, with a message for the
     * user, if it is invalid.
     */
    static Step read(Location location, String text, Path folder) {
        String[] parts = text.split("\\h+", 2);
        Command command = named(parts[0]);
        Arguments arguments = new Arguments(parts.length == 1 ? "" : parts[1], folder);
        arguments.require(command.minWords(), command.maxWords(), command.usage());
        return new Step(location, text, command.reader().apply(arguments));
    }

    /** Returns the syntax of each command, keyed by its name. */
    public static Map<String, String> usages() {
        return ALL.stream().collect(Collectors.toMap(Command::name, Command::usage));
    }

    /**
     * Returns a tone if the text is a duration, and otherwise reads a WAV file, looking in {@code folder} first. It
     * throws the same exceptions as {@link #read}.
     */
    public static Audio speech(String text, Path folder) {
        return DURATION.matcher(text).matches() ? tone(text) : Wav.read(file(new Arguments(text, folder)));
    }

    public static String help() {
        return help(ALL);
    }

    private static String help(List<Command> commands) {
        List<String> lines = new ArrayList<>();
        commands.forEach(
                command -> lines.add(String.format(Locale.ROOT, "  %-43s %s", command.usage(), command.help())));
        if (commands.stream().anyMatch(command -> command.usage().contains("TARGET"))) {
            lines.add("A TARGET is an ID or alias:NAME. A call to several IDs goes to the first to answer.");
        }
        if (commands.stream().anyMatch(command -> command.usage().contains("OPTION"))) {
            lines.add("OPTION: auto, manual, force, no-floor, emergency, alert, first-to-answer (for an alias).");
        }
        return String.join(System.lineSeparator(), lines);
    }

    private static Command named(String name) {
        return ALL.stream()
                .filter(known -> known.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(Spelling.unknown(
                        "command", name, ALL.stream().map(Command::name).toList())));
    }

    private static Action explain(Arguments arguments) {
        String text = help(arguments.text().isEmpty() ? ALL : List.of(named(arguments.text())));
        return (client, out) -> out.note(text);
    }

    private static Action call(Arguments arguments) {
        CallArguments parsed = CallArguments.read(arguments.text());
        return (client, out) -> client.callAs(parsed.alias(), parsed.callees(), parsed.optionArray());
    }

    private static Action reject(Arguments arguments) {
        if (arguments.text().isEmpty()) {
            return (client, out) -> client.reject();
        }
        Words.require("option", arguments.text(), "no-reason");
        return (client, out) -> client.rejectWithoutReason();
    }

    private static Action press(Arguments arguments) {
        String digits = arguments.text().isEmpty() ? "0" : arguments.text();
        if (!digits.matches("\\d{1,3}") || Integer.parseInt(digits) > 255) {
            throw new IllegalArgumentException("'" + digits + "' is not a priority from 0 to 255");
        }
        return (client, out) -> client.press(Integer.parseInt(digits));
    }

    private static Action talk(Arguments arguments) {
        return new TalkAction(speech(arguments.text(), arguments.folder()));
    }

    private static Audio tone(String duration) {
        Duration length = Durations.parse(duration);
        if (length.isZero() || length.compareTo(MAX_TONE_DURATION) > 0) {
            throw new IllegalArgumentException("a tone lasts from 1ms to 1h");
        }
        return Audio.tone(TONE_HERTZ, length);
    }

    /**
     * Resolves a file name against the script's folder if the file is there, and otherwise against the working folder.
     */
    private static Path file(Arguments arguments) {
        Path named = Path.of(arguments.text().replaceFirst("^([\"'])(.*)\\1$", "$2"));
        Path beside = arguments.folder().resolve(named);
        return Files.exists(beside) ? beside : named;
    }

    private static Action set(Arguments arguments) {
        String setting = Words.among("setting", arguments.word(0), "answer", "location", "address");
        if (setting.equals("address")) {
            arguments.require(2, 2, "set address IP");
            String word = arguments.words().get(1);
            InetAddress address = Addresses.literal(word)
                    .orElseThrow(() -> new IllegalArgumentException("'" + word + "' is not an IP address"));
            return (client, out) -> client.setAddress(address);
        }
        if (setting.equals("location")) {
            Position here = Words.position(arguments.text().split("\\h+", 2)[1]);
            return (client, out) -> client.setLocation(here);
        }
        arguments.require(2, 2, "set answer automatic|manual");
        AnswerMode mode = Words.answerMode(arguments.words().get(1));
        return (client, out) -> client.setAnswerMode(mode);
    }

    private static Action direct(Arguments arguments) {
        boolean on = arguments.text().isEmpty()
                || Words.among("option", arguments.text(), "on", "off").equals("on");
        return (client, out) -> client.setOffNetwork(on);
    }

    private static Action discover(Arguments arguments) {
        if (arguments.words().size() == 1) {
            var unused = Names.ANY.user(arguments.text());
            return (client, out) -> client.discover(arguments.text());
        }
        if (arguments.text().isEmpty()) {
            return (client, out) -> client.discoverGroup(null);
        }
        Words.require("option", arguments.word(0), "group");
        return (client, out) -> client.discoverGroup(arguments.word(1));
    }

    private static Action sleep(Arguments arguments) {
        Duration pause = Durations.parse(arguments.text());
        return (client, out) -> {
            try {
                Thread.sleep(pause.toMillis());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new ClientException("interrupted");
            }
        };
    }

    private static Action expect(Arguments arguments) {
        Expectation expectation = Expectation.parse(String.join(" ", arguments.words()));
        return (client, out) -> client.expect(expectation);
    }
}

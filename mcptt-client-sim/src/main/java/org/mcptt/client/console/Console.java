package org.mcptt.client.console;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.logging.LogManager;
import java.util.regex.Pattern;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.Reference;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal.Signal;
import org.jline.terminal.TerminalBuilder;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStyle;
import org.mcptt.client.McpttClient;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.client.event.Explanation;
import org.mcptt.client.script.Keyboard;
import org.mcptt.client.script.Terminal;
import org.mcptt.sip.message.Uri;

/**
 * Runs the interactive prompt. Events are printed above the line that is being typed.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Console implements Terminal, AutoCloseable {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss.SSS ", Locale.ROOT);
    private static final String PTT = "push-to-talk";

    private final org.jline.terminal.Terminal screen;
    private final StatusLineReader reader;
    private final StatusLine status = new StatusLine();
    private final Completion completion = new Completion();
    /** Prints on a separate thread, because a terminal may block and the client's thread must not. */
    private final ExecutorService printer = Executors.newSingleThreadExecutor();

    private volatile String domain = "";

    Console(org.jline.terminal.Terminal screen, Path history, Collection<String> contacts) {
        this.screen = screen;
        contacts.forEach(completion::addContact);
        this.reader = new StatusLineReader(screen);
        reader.setCompleter(completion);
        reader.setParser(new DefaultParser().escapeChars(null));
        reader.setOpt(LineReader.Option.DISABLE_EVENT_EXPANSION);
        reader.unsetOpt(LineReader.Option.INSERT_TAB);
        reader.setVariable(LineReader.HISTORY_FILE, history);
    }

    /** Opens the console, or returns empty if the terminal does not support line editing. */
    public static Optional<Console> open(Collection<String> contacts) {
        // Silence JLine, which logs harmless problems such as an unwritable history file.
        LogManager.getLogManager().reset();
        try {
            org.jline.terminal.Terminal screen = TerminalBuilder.builder()
                    .system(true)
                    .dumb(false)
                    .nativeSignals(true)
                    .build();
            if (screen.getType().startsWith(org.jline.terminal.Terminal.TYPE_DUMB)) {
                screen.close();
                return Optional.empty();
            }
            Thread inputThread = Thread.currentThread();
            screen.handle(Signal.INT, signal -> inputThread.interrupt());
            Path state = Optional.ofNullable(System.getenv("XDG_STATE_HOME"))
                    .filter(folder -> !folder.isEmpty())
                    .map(Path::of)
                    .orElse(Path.of(System.getProperty("user.home"), ".local", "state"));
            return Optional.of(new Console(screen, state.resolve("mcptt/history"), contacts));
        } catch (IOException | IllegalStateException none) {
            return Optional.empty();
        }
    }

    /** Reads commands until {@code quit}, Ctrl-D or Ctrl-C. */
    public void run(McpttClient client) {
        domain = Uri.parse(client.id()).host();
        Keyboard keyboard = new Keyboard(client, this, /* interactive= */ true);
        reader.getWidgets().put(PTT, () -> pushToTalk(client, keyboard));
        requireNonNull(reader.getKeyMaps().get(LineReader.MAIN)).bind(new Reference(PTT), " ");
        note("Tab completes, help lists the commands, and Space on an empty line presses and releases.");
        try {
            String prompt = Event.printable(Explanation.nameOf(client.id())) + "> ";
            while (!Thread.interrupted() && keyboard.type(reader.readLine(prompt))) {
                print(List.of());
            }
        } catch (UserInterruptException | EndOfFileException left) {
            var unused = Thread.interrupted();
        }
    }

    @Override
    public void event(Event event) {
        if (event.type() == EventType.REGISTERED) {
            domain = Uri.parse(event.get("user")).host();
        }
        status.observe(event);
        completion.addContact(shorten(Event.printable(event.get("peer"))));
        String time = TIME.format(LocalTime.now(ZoneId.systemDefault()));
        List<AttributedString> lines = new ArrayList<>();
        lines.add(AttributedString.join(
                AttributedString.EMPTY,
                new AttributedString(time, AttributedStyle.DEFAULT.faint()),
                new AttributedString(shorten(event.toString()), styleOf(event))));
        Explanation.of(event)
                .ifPresent(words -> lines.add(new AttributedString(
                        " ".repeat(time.length()) + words, AttributedStyle.BOLD.foreground(AttributedStyle.YELLOW))));
        print(lines);
    }

    @Override
    public void note(String text) {
        print(text.lines().map(AttributedString::new).toList());
    }

    @Override
    public void error(String line) {
        print(List.of(new AttributedString(
                shorten(Event.printable(line)), AttributedStyle.DEFAULT.foreground(AttributedStyle.RED))));
    }

    @Override
    public void close() throws IOException {
        onPrinter(() -> reader.showStatus(List.of()));
        printer.shutdown();
        try {
            var unused = printer.awaitTermination(2, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        screen.close();
    }

    /** Handles the Space key. A terminal does not report key releases, so the key toggles push-to-talk. */
    private boolean pushToTalk(McpttClient client, Keyboard keyboard) {
        if (reader.getBuffer().length() > 0) {
            reader.callWidget(LineReader.SELF_INSERT);
            return true;
        }
        try {
            if (status.toggle() && !keyboard.isTalking()) {
                client.press();
            } else {
                status.cancelRequest();
                client.release();
            }
            print(List.of());
        } catch (ClientException refused) {
            status.cancelRequest();
            error(refused.getMessage());
        }
        return true;
    }

    private void print(List<AttributedString> lines) {
        onPrinter(() -> {
            reader.showStatus(List.of(new AttributedString(status.text(), AttributedStyle.INVERSE)));
            lines.forEach(reader::printAbove);
        });
    }

    private void onPrinter(Runnable task) {
        try {
            printer.execute(task);
        } catch (RejectedExecutionException closed) {
            // The console is closed, so the output is dropped.
        }
    }

    private String shorten(String text) {
        return text.replaceAll("sip:([^@\\s]+)@" + Pattern.quote(domain) + "(?![\\w.-])", "$1");
    }

    private static AttributedStyle styleOf(Event event) {
        return switch (event.type()) {
            case INCOMING, CONNECTED, ENDED -> AttributedStyle.BOLD;
            case FLOOR_GRANTED -> AttributedStyle.DEFAULT.foreground(AttributedStyle.GREEN);
            case EMERGENCY -> AttributedStyle.BOLD.foreground(AttributedStyle.RED);
            case FLOOR_DENIED, FLOOR_REVOKED, FLOOR_WARNING, UNREACHABLE, UNREGISTERED, MISSED ->
                AttributedStyle.DEFAULT.foreground(AttributedStyle.YELLOW);
            default -> AttributedStyle.DEFAULT;
        };
    }
}

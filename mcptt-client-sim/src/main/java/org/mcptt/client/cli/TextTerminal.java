package org.mcptt.client.cli;

import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.Explanation;
import org.mcptt.client.script.Terminal;

/** Prints each event as one line of text, with a second line that explains a refusal. */
record TextTerminal(StandardStreams streams, String prefix) implements Terminal {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss.SSS ", Locale.ROOT);

    @Override
    public Terminal of(String client) {
        return new TextTerminal(streams, Explanation.nameOf(client) + ": ");
    }

    @Override
    public void event(Event event) {
        String head = TIME.format(LocalTime.now(ZoneId.systemDefault())) + prefix;
        streams.out()
                .println(head
                        + event
                        + Explanation.of(event)
                                .map(words -> System.lineSeparator() + " ".repeat(head.length()) + words)
                                .orElse(""));
    }

    @Override
    public void note(String text) {
        streams.out().println(prefix + text);
    }

    @Override
    public void error(String line) {
        streams.printError(line);
    }
}

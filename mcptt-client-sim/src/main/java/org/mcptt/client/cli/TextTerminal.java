package org.mcptt.client.cli;

import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.mcptt.client.event.Event;
import org.mcptt.client.script.Terminal;

/** Events for a person, one a line. */
record TextTerminal(Streams streams) implements Terminal {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT);

    @Override
    public void event(Event event) {
        streams.out().println(TIME.format(LocalTime.now(ZoneId.systemDefault())) + " " + event);
    }

    @Override
    public void note(String text) {
        streams.out().println(text);
    }

    @Override
    public void error(String line) {
        streams.complain(line);
    }
}

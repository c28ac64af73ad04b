package org.mcptt.client.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.event.Event;
import org.mcptt.client.script.Terminal;

/**
 * Prints each event as one line of JSON on standard output, in printable ASCII. All other text goes to standard error.
 */
record JsonTerminal(StandardStreams streams, @Nullable String client) implements Terminal {
    private static final JsonFactory JSON =
            new JsonFactoryBuilder().highestNonEscapedChar('~').build();

    @Override
    public Terminal of(String id) {
        return new JsonTerminal(streams, id);
    }

    @Override
    public void event(Event event) {
        write(event.type().toString(), event.details());
    }

    @Override
    public void note(String text) {
        streams.err().println(text);
    }

    @Override
    public void error(String line) {
        write("error", Map.of("reason", line));
        streams.printError(line);
    }

    private void write(String name, Map<String, Object> details) {
        StringWriter line = new StringWriter();
        try (JsonGenerator json = JSON.createGenerator(line)) {
            json.writeStartObject();
            json.writeStringField("event", name);
            json.writeStringField(
                    "time", Instant.now().truncatedTo(ChronoUnit.MILLIS).toString());
            if (client != null) {
                json.writeStringField("client", client);
            }
            for (Map.Entry<String, Object> detail : details.entrySet()) {
                json.writeObjectField(detail.getKey(), detail.getValue());
            }
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        streams.out().println(line);
    }
}

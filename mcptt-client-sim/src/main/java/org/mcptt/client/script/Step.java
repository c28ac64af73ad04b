package org.mcptt.client.script;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.McpttClient;
import org.mcptt.input.Location;

/**
 * A command that has been read and checked.
 *
 * @param user whose it is, as in {@code bob: answer}; null if the line does not say
 * @param text as it was written, without its user and its comment
 */
public record Step(Location location, @Nullable String user, String text, BiConsumer<McpttClient, Terminal> action) {
    public Step(Location location, String text, BiConsumer<McpttClient, Terminal> action) {
        this(location, null, text, action);
    }

    boolean quits() {
        return text.equalsIgnoreCase("quit");
    }

    String line() {
        return user == null ? text : user + ": " + text;
    }
}

package org.mcptt.client.script;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.McpttClient;
import org.mcptt.input.Location;

/**
 * Holds one parsed and validated command of a script.
 *
 * <p>Internal: this type is not part of the client's API.
 *
 * @param user the user who runs it, as in {@code bob: answer}, or null if the line names none
 * @param text the command as it was written, without its user and its comment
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

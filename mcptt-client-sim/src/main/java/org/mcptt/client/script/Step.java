package org.mcptt.client.script;

import java.util.function.BiConsumer;
import org.mcptt.client.McpttClient;
import org.mcptt.input.Location;

/**
 * A command that has been read and checked.
 *
 * @param text as it was written, without its comment
 */
public record Step(Location location, String text, BiConsumer<McpttClient, Terminal> action) {
    boolean quits() {
        return text.equalsIgnoreCase("quit");
    }
}

package org.mcptt.client.script;

import org.mcptt.client.McpttClient;
import org.mcptt.client.audio.Audio;

/**
 * Runs the {@code talk} command. It is a separate type so that a {@link Keyboard} can recognise it and run it in the
 * background.
 */
record TalkAction(Audio speech) implements Command.Action {
    @Override
    public void accept(McpttClient client, Terminal terminal) {
        client.talk(speech);
    }
}

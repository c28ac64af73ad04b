package org.mcptt.client.script;

import org.mcptt.client.McpttClient;
import org.mcptt.client.audio.Audio;

/** The {@code talk} command. It has a type of its own because a {@link Keyboard} may leave it running. */
record TalkAction(Audio speech) implements Command.Action {
    @Override
    public void accept(McpttClient client, Terminal terminal) {
        client.talk(speech);
    }
}

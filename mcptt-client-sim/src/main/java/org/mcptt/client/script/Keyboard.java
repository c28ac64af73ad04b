package org.mcptt.client.script;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.mcptt.client.McpttClient;
import org.mcptt.client.event.ClientException;
import org.mcptt.input.InputException;
import org.mcptt.input.Location;

/** Commands as they are typed. A mistake is reported, and the next line is read. */
public final class Keyboard {
    private Keyboard() {}

    /** Runs until {@code quit} or the end of the input. Returns whether every command held. */
    public static boolean run(BufferedReader in, McpttClient client, Terminal terminal) throws IOException {
        boolean held = true;
        int number = 0;
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            try {
                Optional<Step> step = Script.step(new Location("stdin", ++number), line, Path.of(""));
                if (step.filter(Step::quits).isPresent()) {
                    break;
                }
                step.ifPresent(command -> command.action().accept(client, terminal));
            } catch (IllegalArgumentException | InputException | ClientException failure) {
                terminal.error(line.strip() + ": " + failure.getMessage());
                held = false;
            }
        }
        return held;
    }
}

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
    private final McpttClient client;
    private final Terminal terminal;

    private int number;
    private boolean held = true;

    public Keyboard(McpttClient client, Terminal terminal) {
        this.client = client;
        this.terminal = terminal;
    }

    /** Runs until {@code quit} or the end of the input. Returns whether every command held. */
    public static boolean run(BufferedReader in, McpttClient client, Terminal terminal) throws IOException {
        Keyboard keyboard = new Keyboard(client, terminal);
        String line = in.readLine();
        while (line != null && keyboard.type(line)) {
            line = in.readLine();
        }
        return keyboard.held;
    }

    /** Returns false at {@code quit}. */
    public boolean type(String line) {
        try {
            Optional<Step> step = Script.step(new Location("stdin", ++number), line, Path.of(""));
            if (step.map(Step::user).isPresent()) {
                throw new IllegalArgumentException("only a script can drive several users");
            }
            if (step.filter(Step::quits).isPresent()) {
                return false;
            }
            step.ifPresent(command -> command.action().accept(client, terminal));
        } catch (IllegalArgumentException | InputException | ClientException failure) {
            terminal.error(line.strip() + ": " + failure.getMessage());
            held = false;
        }
        return true;
    }
}

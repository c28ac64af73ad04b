package org.mcptt.client.script;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.client.McpttClient;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.input.InputException;
import org.mcptt.input.Location;

/**
 * Runs commands line by line as they are typed or piped in. After an error, it reports it and continues with the next
 * line.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Keyboard {
    private final McpttClient client;
    private final Terminal terminal;
    private final boolean interactive;

    private CompletableFuture<Void> talking = CompletableFuture.completedFuture(null);
    private int number;
    private boolean allSucceeded = true;

    /** If {@code interactive} is true, {@code talk} runs in the background so that the user can interrupt it. */
    public Keyboard(McpttClient client, Terminal terminal, boolean interactive) {
        this.client = client;
        this.terminal = terminal;
        this.interactive = interactive;
    }

    /** Runs until {@code quit} or the end of the input. Returns whether every command succeeded. */
    public static boolean run(BufferedReader in, McpttClient client, Terminal terminal, boolean interactive)
            throws IOException {
        Keyboard keyboard = new Keyboard(client, terminal, interactive);
        String line = in.readLine();
        while (line != null && keyboard.type(line)) {
            line = in.readLine();
        }
        return keyboard.allSucceeded;
    }

    /** Runs one line, and returns false if it is {@code quit}. */
    public boolean type(String line) {
        try {
            Optional<Step> step = Script.step(new Location("stdin", ++number), line, Path.of(""));
            if (step.map(Step::user).isPresent()) {
                throw new IllegalArgumentException("only a script can drive several users");
            }
            if (step.filter(Step::quits).isPresent()) {
                return false;
            }
            step.ifPresent(this::perform);
        } catch (IllegalArgumentException | InputException | ClientException failure) {
            terminal.error(line.strip() + ": " + failure.getMessage());
            allSucceeded = false;
        }
        return true;
    }

    /** Returns whether a {@code talk} is running in the background. */
    public boolean isTalking() {
        return !talking.isDone();
    }

    private void perform(Step step) {
        if (interactive && step.action() instanceof TalkAction talk) {
            talking = client.startTalking(talk.speech()).exceptionally(cut -> {
                terminal.note(Event.printable(step.text() + " stopped: " + cut.getMessage()));
                return null;
            });
        } else {
            step.action().accept(client, terminal);
        }
    }
}

package org.mcptt.client.script;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mcptt.client.Identities;
import org.mcptt.client.McpttClient;
import org.mcptt.client.event.ClientException;
import org.mcptt.input.Findings;
import org.mcptt.input.InputException;
import org.mcptt.input.Location;
import org.mcptt.input.TextFile;

/**
 * Parses and runs a script, which has one command per line. All lines are validated before the first one runs.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public record Script(List<Step> steps) {
    /** Matches a quoted string, or the start of a comment. */
    private static final Pattern QUOTE_OR_COMMENT = Pattern.compile("\"[^\"]*\"|(?:^|\\h)(#)");

    private static final Pattern FOR_USER = Pattern.compile("(\\H+):(?:\\h+(.*))?");

    /** Pairs a client with the terminal that shows its output. */
    public record Actor(McpttClient client, Terminal terminal) {}

    /** Reads a script file. Throws {@link InputException}, with one line for each error, if it is invalid. */
    public static Script read(Path file) {
        return parse(file.toString(), TextFile.read(file), file.resolveSibling(""));
    }

    /** Parses a script like {@link #read}. Files that the script names are looked for in {@code folder} first. */
    public static Script parse(String name, String text, Path folder) {
        List<Step> steps = new ArrayList<>();
        Findings findings = new Findings();
        List<String> lines = text.lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            Location location = new Location(name, i + 1);
            try {
                step(location, lines.get(i), folder).ifPresent(steps::add);
            } catch (IllegalArgumentException | InputException mistake) {
                findings.add(location.error(String.valueOf(mistake.getMessage())));
            }
        }
        findings.requireNoMistake();
        if (steps.isEmpty()) {
            throw new Location(name, 0).error("the script has no commands");
        }
        return new Script(List.copyOf(steps));
    }

    /** Parses one line. Returns empty for a blank line or a comment. */
    static Optional<Step> step(Location location, String line, Path folder) {
        String text = withoutComment(line.replace("\uFEFF", "")).replaceAll("^\\h+|\\h+$", "");
        Matcher named = FOR_USER.matcher(text);
        if (named.matches()) {
            if (named.group(2) == null) {
                throw new IllegalArgumentException("a command is missing after '" + text + "'");
            }
            Step step = Commands.read(location, named.group(2), folder);
            return Optional.of(new Step(location, Identities.checked(named.group(1)), step.text(), step.action()));
        }
        return text.isBlank() ? Optional.empty() : Optional.of(Commands.read(location, text, folder));
    }

    private static String withoutComment(String line) {
        for (Matcher found = QUOTE_OR_COMMENT.matcher(line); found.find(); ) {
            if (found.group(1) != null) {
                return line.substring(0, found.start());
            }
        }
        return line;
    }

    /** Returns the users that the script's lines name, as they are written. */
    public List<String> users() {
        return steps.stream()
                .flatMap(step -> Stream.ofNullable(step.user()))
                .distinct()
                .toList();
    }

    /** Returns whether the script switches to direct mode, and so can run without the server. */
    public boolean goesDirect() {
        return steps.stream().anyMatch(step -> step.text().matches("(?i)direct(\\h+on)?"));
    }

    /** Runs the script and stops at the first step that fails. Returns whether all steps succeeded. */
    public boolean run(McpttClient client, Terminal terminal) {
        return run(new Actor(client, terminal), Map.of());
    }

    /**
     * Runs the script with one actor for each of its {@link #users}. Lines that name no user go to
     * {@code defaultActor}.
     */
    public boolean run(Actor defaultActor, Map<String, Actor> named) {
        for (Step step : steps) {
            Actor actor = step.user() == null ? defaultActor : requireNonNull(named.get(step.user()), step.user());
            if (step.quits()) {
                break;
            }
            try {
                step.action().accept(actor.client(), actor.terminal());
            } catch (ClientException | IllegalArgumentException failure) {
                actor.terminal().error(step.location().describe(step.line() + ": " + failure.getMessage()));
                return false;
            }
        }
        return true;
    }
}

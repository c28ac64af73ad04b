package org.mcptt.client.script;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.mcptt.client.McpttClient;

/**
 * Defines one script command: its syntax, its help text and its parser.
 *
 * @param reader parses the arguments, and throws {@link IllegalArgumentException} if they are invalid
 */
record Command(String usage, int minWords, int maxWords, String help, Function<Arguments, Action> reader) {
    static final int ANY = Integer.MAX_VALUE;

    /** Runs a parsed command on a client. */
    interface Action extends BiConsumer<McpttClient, Terminal> {}

    /** Holds the text after a command's name, and the folder of the script that contains it. */
    record Arguments(String text, Path folder) {
        List<String> words() {
            return text.isEmpty() ? List.of() : List.of(text.split("\\h+", -1));
        }

        /** Returns the word at this index, or an empty string if there is none. */
        String word(int index) {
            return index < words().size() ? words().get(index) : "";
        }

        /** Throws {@link IllegalArgumentException} unless the number of words is within the given range. */
        void require(int minWords, int maxWords, String usage) {
            if (words().size() < minWords || words().size() > maxWords) {
                throw new IllegalArgumentException("write: " + usage);
            }
        }
    }

    static Command plain(String name, String help, Consumer<McpttClient> action) {
        return new Command(name, 0, 0, help, none -> (client, out) -> action.accept(client));
    }

    String name() {
        return usage.split(" ", 2)[0];
    }
}

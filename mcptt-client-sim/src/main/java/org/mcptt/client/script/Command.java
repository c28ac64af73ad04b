package org.mcptt.client.script;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.mcptt.client.McpttClient;

/**
 * How a command is written, and what it does.
 *
 * @param reader throws {@link IllegalArgumentException} at arguments that it cannot use
 */
record Command(String usage, int minWords, int maxWords, String help, Function<Arguments, Action> reader) {
    static final int ANY = Integer.MAX_VALUE;

    interface Action extends BiConsumer<McpttClient, Terminal> {}

    /** What follows a command's name, and the folder of the script that it is in. */
    record Arguments(String text, Path folder) {
        List<String> words() {
            return text.isEmpty() ? List.of() : List.of(text.split("\\h+", -1));
        }

        /** Empty if there are not so many. */
        String word(int index) {
            return index < words().size() ? words().get(index) : "";
        }

        /** Throws unless there are from {@code fewest} to {@code most} words. */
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

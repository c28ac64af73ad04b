package org.mcptt.client.script;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.mcptt.input.Spelling;
import org.mcptt.sip.body.AnswerMode;

/** Words from a fixed list, in any letter case. A wrong one throws {@link IllegalArgumentException} with the nearest. */
public final class Words {
    private Words() {}

    /** The constant that the word names: {@code no-floor} for {@code NO_FLOOR}. */
    public static <E extends Enum<E>> E choice(String kind, String word, Class<E> type) {
        List<String> names = Arrays.stream(type.getEnumConstants())
                .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
        return type.getEnumConstants()[indexOf(kind, word, names)];
    }

    public static AnswerMode answerMode(String word) {
        return word.equalsIgnoreCase("auto") ? AnswerMode.AUTOMATIC : choice("answer setting", word, AnswerMode.class);
    }

    public static boolean truth(String word) {
        return indexOf("value", word, List.of("true", "false", "yes", "no", "on", "off")) % 2 == 0;
    }

    static void require(String kind, String word, String only) {
        var unused = indexOf(kind, word, List.of(only));
    }

    private static int indexOf(String kind, String word, List<String> known) {
        int index = known.indexOf(word.toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw new IllegalArgumentException(Spelling.unknown(kind, word, known));
        }
        return index;
    }
}

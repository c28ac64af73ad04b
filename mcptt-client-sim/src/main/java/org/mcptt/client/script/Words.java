package org.mcptt.client.script;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.input.Spelling;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.body.Position;

/**
 * Parses keywords and simple values in commands, ignoring letter case. An unknown keyword causes an
 * {@link IllegalArgumentException} that suggests the closest one.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Words {
    private Words() {}

    /** Returns the enum constant that the word names, such as {@code NO_FLOOR} for {@code no-floor}. */
    public static <E extends Enum<E>> E choice(String kind, String word, Class<E> type) {
        return type.getEnumConstants()[indexOf(kind, word, namesOf(type))];
    }

    public static <E extends Enum<E>> List<String> namesOf(Class<E> type) {
        return Arrays.stream(type.getEnumConstants())
                .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
    }

    public static AnswerMode answerMode(String word) {
        return word.equalsIgnoreCase("auto") ? AnswerMode.AUTOMATIC : choice("answer setting", word, AnswerMode.class);
    }

    /** Parses a boolean: true, false, yes, no, on or off. */
    public static boolean truth(String word) {
        return indexOf("value", word, List.of("true", "false", "yes", "no", "on", "off")) % 2 == 0;
    }

    /** Parses a latitude and a longitude, as in {@code 52.3676,4.9041}. */
    public static Position position(String text) {
        Matcher degrees = Pattern.compile("([-+]?\\d{1,3}(?:\\.\\d+)?)(?:\\h*,\\h*|\\h+)([-+]?\\d{1,3}(?:\\.\\d+)?)")
                .matcher(text);
        if (!degrees.matches()) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not a latitude and a longitude, as in 52.3676,4.9041");
        }
        return new Position(Double.parseDouble(degrees.group(1)), Double.parseDouble(degrees.group(2)));
    }

    /** Returns the known keyword that the word matches. {@code kind} names it in the error message. */
    public static String among(String kind, String word, String... known) {
        return known[indexOf(kind, word, List.of(known))];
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

package org.mcptt.input;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Normalises the different ways in which people write a name, a number, or yes and no. */
public final class Words {
    private static final Pattern BLANKS = Pattern.compile("[\\p{Z}\\p{Cc}\\u200B\\uFEFF]+");
    private static final Pattern NOT_A_LETTER = Pattern.compile("[^\\p{L}\\p{M}\\p{N}]+");
    /** The pattern rejects 1.000, which means a thousand in some countries. */
    private static final Pattern WHOLE = Pattern.compile("\\d{1,9}([.,]00?)?|\\d([.,]\\d{1,15})?[eE]\\+?0?\\d");

    private static final Set<String> YES = Set.of(
            "true",
            "yes",
            "y",
            "on",
            "1",
            "1.0",
            "x",
            "✓",
            "✔",
            "☑",
            "✅",
            "allowed",
            "enabled",
            "active",
            "ja",
            "wahr",
            "oui",
            "vrai",
            "si",
            "sí",
            "sì",
            "verdadero",
            "vero",
            "waar");
    private static final Set<String> NO = Set.of(
            "false",
            "no",
            "n",
            "off",
            "0",
            "0.0",
            "☐",
            "denied",
            "disabled",
            "inactive",
            "nein",
            "falsch",
            "non",
            "faux",
            "falso",
            "nee",
            "onwaar");

    private Words() {}

    /** Returns the text as one line in Unicode NFC, with each run of whitespace replaced by one space. */
    public static String tidy(String text) {
        return BLANKS.matcher(Normalizer.normalize(text, Normalizer.Form.NFC))
                .replaceAll(" ")
                .strip();
    }

    /** Returns a key for comparing names that ignores letter case, character width, spaces and punctuation. */
    public static String key(String text) {
        return NOT_A_LETTER.matcher(plain(text)).replaceAll("");
    }

    /** Parses yes or no in several languages, because spreadsheets write booleans in the user's language. */
    public static Optional<Boolean> yesOrNo(String text) {
        String word =
                YES.contains(text) || NO.contains(text) ? text : plain(text).replace("\uFE0F", "");
        return YES.contains(word) ? Optional.of(true) : NO.contains(word) ? Optional.of(false) : Optional.empty();
    }

    static Optional<Long> wholeNumber(String text) {
        return Optional.of(plain(text))
                .filter(WHOLE.asMatchPredicate())
                .map(digits -> new BigDecimal(digits.replace(',', '.')).stripTrailingZeros())
                .filter(number -> number.scale() <= 0)
                .map(BigDecimal::longValue);
    }

    private static String plain(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
    }
}

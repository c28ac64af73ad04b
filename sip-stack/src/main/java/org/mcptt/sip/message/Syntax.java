package org.mcptt.sip.message;

import java.util.ArrayList;
import java.util.List;

/** Implements the lexical rules that SIP headers share (RFC 3261 25.1). */
public final class Syntax {
    private static final int MAX_SANITISED_LENGTH = 160;

    private Syntax() {}

    /**
     * Splits the text at each separator outside quotes and angle brackets. Pieces are trimmed, and empty ones are
     * dropped.
     */
    public static List<String> split(String text, char separator) {
        List<String> pieces = new ArrayList<>(2);
        for (int start = 0; start < text.length(); ) {
            int found = indexOutside(text, separator, start);
            int end = found < 0 ? text.length() : found;
            String piece = text.substring(start, end).strip();
            if (!piece.isEmpty()) {
                pieces.add(piece);
            }
            start = end + 1;
        }
        return pieces;
    }

    static int indexOutside(String text, char wanted, int from) {
        boolean quoted = false;
        boolean bracketed = false;
        for (int i = from; i < text.length(); i++) {
            char c = text.charAt(i);
            if (quoted) {
                i += c == '\\' ? 1 : 0;
                quoted = c != '"';
            } else if (bracketed) {
                bracketed = c != '>';
            } else if (c == wanted) {
                return i;
            } else {
                quoted = c == '"';
                bracketed = c == '<';
            }
        }
        return -1;
    }

    /** Returns whether the text, which must be one line, ends inside quotes or angle brackets. */
    static boolean hasUnclosedQuoteOrBracket(String text) {
        return (text.indexOf('"') >= 0 || text.indexOf('<') >= 0) && indexOutside(text + '\n', '\n', 0) < 0;
    }

    public static String quote(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    public static String unquote(String text) {
        if (text.length() < 2 || !text.startsWith("\"") || !text.endsWith("\"")) {
            return text;
        }
        String inner = text.substring(1, text.length() - 1);
        return inner.indexOf('\\') < 0 ? inner : inner.replaceAll("\\\\(.)", "$1");
    }

    /** Returns a value without its parameters, such as {@code Auto} for {@code Auto;require}. */
    public static String withoutParameters(String value) {
        int end = value.indexOf(';');
        return (end < 0 ? value : value.substring(0, end)).strip();
    }

    /**
     * Parses delta-seconds, which may exceed an {@code int}. Values above 2^32 - 1 count as 2^32 - 1
     * (RFC 3261 10.2.1.1).
     */
    public static long seconds(String name, String value) {
        if (!isDigits(value)) {
            throw new BadMessageException(name + " is not a number of seconds");
        }
        long seconds = 0;
        for (int i = 0; i < value.length(); i++) {
            seconds = Math.min(0xFFFF_FFFFL, seconds * 10 + (value.charAt(i) - '0'));
        }
        return seconds;
    }

    public static boolean isDigits(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return !text.isEmpty();
    }

    static boolean isToken(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (!isAlphanumericOr(c, "-.!%*_+`'~")) {
                return false;
            }
        }
        return !text.isEmpty();
    }

    /**
     * Truncates text that may quote a peer and replaces its unsafe characters, for use in a reason phrase or a Warning.
     */
    static String sanitise(String text) {
        StringBuilder safe = new StringBuilder();
        for (int i = 0; i < Math.min(text.length(), MAX_SANITISED_LENGTH); i++) {
            char c = text.charAt(i);
            boolean allowed = isAlphanumericOr(c, " ;/?:@&=+$,-_.!~*'()");
            safe.append(allowed ? c : c == '"' ? '\'' : '?');
        }
        return safe.toString();
    }

    /** Returns whether the character is an ASCII letter, an ASCII digit or one of {@code marks}. */
    static boolean isAlphanumericOr(char c, String marks) {
        return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || (c >= 'A' && c <= 'Z') || marks.indexOf(c) >= 0;
    }
}

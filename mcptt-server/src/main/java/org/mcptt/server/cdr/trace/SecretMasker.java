package org.mcptt.server.cdr.trace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Masks credentials, tokens and keys in a traced SIP message. It replaces them octet for octet, so that Content-Length
 * stays correct.
 */
final class SecretMasker {
    /** The values of these headers are masked, apart from a leading "Digest" or "Bearer". */
    private static final List<String> HEADERS = List.of("authorization", "authentication-info");

    /**
     * The rest of the line is masked after each of these. SDP inside a REFER has escaped line ends, so more than
     * necessary is masked there.
     */
    private static final List<String> LINES = List.of("ice-pwd", "key-mgmt", "inline:", "inline%3a", "\nk=");

    private static final String TOKEN = "access-token";

    private static final int KEY_LINE = folded("\nk=");
    private static final int[] STARTS = starts();

    private SecretMasker() {}

    /**
     * A fast pre-check that rules out nearly every message in one pass. It looks for a few octets of each text that
     * {@link #mask} searches for.
     */
    private static boolean mayContainSecret(byte[] octets) {
        int window = 0;
        for (byte octet : octets) {
            window = window << 8 | ((octet | 0x20) & 0xFF);
            if (STARTS[slot(window)] == window || (window & 0xFFFFFF) == KEY_LINE || octet == 0) {
                return true;
            }
        }
        return false;
    }

    private static int[] starts() {
        int[] table = new int[256];
        Stream.of(HEADERS, LINES, List.of(TOKEN.substring(TOKEN.indexOf('-'))))
                .flatMap(List::stream)
                .filter(text -> text.length() >= Integer.BYTES)
                .forEach(text -> {
                    int window = folded(text.substring(0, Integer.BYTES));
                    if (table[slot(window)] != 0 && table[slot(window)] != window) {
                        throw new IllegalStateException("'" + text + "' shares a slot");
                    }
                    table[slot(window)] = window;
                });
        return table;
    }

    private static int folded(String text) {
        return text.chars().reduce(0, (window, c) -> window << 8 | c | 0x20);
    }

    private static int slot(int window) {
        return (window * 0x9E3779B9) >>> 24;
    }

    /** Returns a masked copy, or the original array if there is nothing to mask. The original is never changed. */
    static byte[] mask(byte[] original) {
        if (!mayContainSecret(original)) {
            return original;
        }
        String text = new String(original, ISO_8859_1).toLowerCase(Locale.ROOT);
        byte[] octets = original.clone();
        // Each search resumes after the text that it masked, so that the time is linear in the message's length.
        for (String header : HEADERS) {
            for (int at = text.indexOf(header); at >= 0; at = text.indexOf(header, at)) {
                at = skip(text, at + header.length(), " \t");
                if (text.startsWith(":", at)) {
                    int value = skip(text, at + 1, " \t\r\n");
                    at = endOfHeader(text, at);
                    fill(
                            octets,
                            value + (text.startsWith("digest ", value) || text.startsWith("bearer ", value) ? 7 : 0),
                            at);
                }
            }
        }
        for (String start : LINES) {
            for (int at = text.indexOf(start); at >= 0; at = text.indexOf(start, at)) {
                int value = skip(text, at + start.length(), ":");
                at = endOfHeader(text, value);
                fill(octets, value, at);
            }
        }
        maskTokens(octets, text);
        // A zero octet suggests a UTF-16 or compressed body, which cannot be searched, so all the rest is masked.
        int zero = text.indexOf(0);
        if (zero >= 0) {
            fill(octets, zero, text.length());
        }
        return octets;
    }

    /**
     * Masks everything but XML tags from the first mention of the access token element to its last, or to the end of
     * the message if the element is never closed.
     */
    private static void maskTokens(byte[] octets, String text) {
        int first = text.indexOf(TOKEN);
        if (first < 0) {
            return;
        }
        int last = text.lastIndexOf(TOKEN);
        // Inside an attribute value, as in a REFER's resource list, the element is escaped. The nearest '<' then opens
        // the tag of another element.
        int open = text.lastIndexOf('<', first);
        boolean inTag = open >= 0 && text.substring(open + 1, first).matches("[\\w.:-]*") && !text.contains("%3c");
        for (int at = first + TOKEN.length(); at < (last > first ? last : text.length()); at++) {
            char c = text.charAt(at);
            inTag |= c == '<' && !text.startsWith("<!", at);
            if (!inTag) {
                fill(octets, at, at + 1);
            }
            inTag &= c != '>';
        }
    }

    private static int endOfHeader(String text, int from) {
        int at = text.indexOf('\n', from);
        while (at >= 0 && (text.startsWith(" ", at + 1) || text.startsWith("\t", at + 1))) {
            at = text.indexOf('\n', at + 1);
        }
        return at < 0 ? text.length() : at;
    }

    static int skip(String text, int from, String chars) {
        int at = from;
        while (at < text.length() && chars.indexOf(text.charAt(at)) >= 0) {
            at++;
        }
        return at;
    }

    private static void fill(byte[] octets, int from, int to) {
        for (int at = from; at < to; at++) {
            if (octets[at] != '\r' && octets[at] != '\n' && octets[at] != ' ' && octets[at] != '\t') {
                octets[at] = 'x';
            }
        }
    }
}

package org.mcptt.sip.message;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * An immutable, ordered list of header fields. Names are case-insensitive, and parsing expands compact names to their
 * long forms.
 */
public final class Headers {
    public static final Headers NONE = new Headers(new String[0]);

    private static final Map<String, String> LONG_NAMES = Map.ofEntries(
            Map.entry("a", "Accept-Contact"),
            Map.entry("b", "Referred-By"),
            Map.entry("c", "Content-Type"),
            Map.entry("e", "Content-Encoding"),
            Map.entry("f", "From"),
            Map.entry("i", "Call-ID"),
            Map.entry("k", "Supported"),
            Map.entry("l", "Content-Length"),
            Map.entry("m", "Contact"),
            Map.entry("o", "Event"),
            Map.entry("r", "Refer-To"),
            Map.entry("s", "Subject"),
            Map.entry("t", "To"),
            Map.entry("u", "Allow-Events"),
            Map.entry("v", "Via"),
            Map.entry("x", "Session-Expires"));

    /** Names and values alternate in this array. */
    private final String[] fields;

    private Headers(String[] fields) {
        this.fields = fields;
    }

    /** Creates headers from alternating names and values. */
    public static Headers of(String... fields) {
        for (String field : fields) {
            if (field.indexOf('\r') >= 0 || field.indexOf('\n') >= 0) {
                throw new IllegalArgumentException("a header cannot hold a line break");
            }
        }
        return new Headers(fields.clone());
    }

    /** Parses a header block. Folded lines are joined, and a line that is not a header is skipped. */
    public static Headers parse(String block) {
        List<String> fields = new ArrayList<>(48);
        for (int start = 0; start < block.length(); ) {
            int end = lineEnd(block, start);
            int next = nextLine(block, end);
            if (!isFolded(block, next)) {
                addField(block, start, end, fields);
            } else {
                StringBuilder whole = new StringBuilder().append(block, start, end);
                for (; isFolded(block, next); next = nextLine(block, end)) {
                    end = lineEnd(block, next);
                    whole.append(' ').append(block.substring(next, end).strip());
                }
                addField(whole.toString(), 0, whole.length(), fields);
            }
            start = next;
        }
        return new Headers(fields.toArray(new String[0]));
    }

    private static int lineEnd(String block, int from) {
        int end = from;
        while (end < block.length() && block.charAt(end) != '\r' && block.charAt(end) != '\n') {
            end++;
        }
        return end;
    }

    private static int nextLine(String block, int lineEnd) {
        return lineEnd + (block.startsWith("\r\n", lineEnd) ? 2 : 1);
    }

    private static boolean isFolded(String block, int line) {
        return line < block.length() && (block.charAt(line) == ' ' || block.charAt(line) == '\t');
    }

    private static void addField(String text, int start, int end, List<String> fields) {
        int colon = start;
        while (colon < end && text.charAt(colon) != ':') {
            colon++;
        }
        String name = colon == end ? "" : text.substring(start, colon).strip();
        if (Syntax.isToken(name)) {
            fields.add(name.length() == 1 ? LONG_NAMES.getOrDefault(name.toLowerCase(Locale.ROOT), name) : name);
            fields.add(text.substring(colon + (colon + 1 < end && text.charAt(colon + 1) == ' ' ? 2 : 1), end)
                    .strip());
        }
    }

    public Optional<String> first(String name) {
        int index = indexOf(name, 0);
        return index < 0 ? Optional.empty() : Optional.of(fields[index + 1]);
    }

    /** Returns the value of every line with this name. */
    public List<String> lines(String name) {
        List<String> values = new ArrayList<>(2);
        for (int i = indexOf(name, 0); i >= 0; i = indexOf(name, i + 2)) {
            values.add(fields[i + 1]);
        }
        return values;
    }

    /** Returns the items of a comma-separated header, from all its lines. */
    public List<String> items(String name) {
        List<String> items = new ArrayList<>(2);
        for (String line : lines(name)) {
            items.addAll(Syntax.split(line, ','));
        }
        return items;
    }

    /** Returns whether a header that lists tokens, such as Supported or Allow, contains this token. */
    public boolean lists(String name, String token) {
        for (String item : items(name)) {
            if (item.equalsIgnoreCase(token)) {
                return true;
            }
        }
        return false;
    }

    public Headers with(String name, String value) {
        return with(of(name, value));
    }

    /** Returns a copy with one more line for each value. */
    public Headers with(String name, List<String> values) {
        String[] more = new String[2 * values.size()];
        for (int i = 0; i < more.length; i += 2) {
            more[i] = name;
            more[i + 1] = values.get(i / 2);
        }
        return with(of(more));
    }

    public Headers with(Headers more) {
        if (more.fields.length == 0) {
            return this;
        }
        String[] joined = Arrays.copyOf(fields, fields.length + more.fields.length);
        System.arraycopy(more.fields, 0, joined, fields.length, more.fields.length);
        return new Headers(joined);
    }

    public Headers without(String name) {
        if (indexOf(name, 0) < 0) {
            return this;
        }
        List<String> kept = new ArrayList<>(fields.length);
        for (int i = 0; i < fields.length; i += 2) {
            if (!fields[i].equalsIgnoreCase(name)) {
                kept.add(fields[i]);
                kept.add(fields[i + 1]);
            }
        }
        return new Headers(kept.toArray(String[]::new));
    }

    /** Returns only the first line of each named header. All of them must be present. */
    public Headers only(String... names) {
        String[] kept = new String[2 * names.length];
        for (int i = 0; i < names.length; i++) {
            System.arraycopy(fields, indexOf(names[i], 0), kept, 2 * i, 2);
        }
        return new Headers(kept);
    }

    /** Returns a copy in which the first line with this name has the new value. If there is none, a line is added. */
    public Headers replace(String name, String value) {
        int index = indexOf(name, 0);
        if (index < 0) {
            return with(name, value);
        }
        String[] changed = fields.clone();
        changed[index + 1] = of(name, value).fields[1];
        return new Headers(changed);
    }

    /** Returns the number of characters that {@link #appendTo} writes. */
    int length() {
        int length = 2 * fields.length;
        for (String field : fields) {
            length += field.length();
        }
        return length;
    }

    /** Estimates the heap that the headers use, in bytes, once each parameter has been parsed into its own string. */
    int footprint() {
        int strings = fields.length;
        for (int i = 1; i < fields.length; i += 2) {
            for (int at = fields[i].indexOf(';'); at >= 0; at = fields[i].indexOf(';', at + 1)) {
                strings++;
            }
        }
        return length() + 48 * strings;
    }

    /** Appends each header as one line that ends with CRLF. */
    public StringBuilder appendTo(StringBuilder out) {
        for (int i = 0; i < fields.length; i += 2) {
            out.append(fields[i]).append(": ").append(fields[i + 1]).append("\r\n");
        }
        return out;
    }

    private int indexOf(String name, int from) {
        for (int i = from; i < fields.length; i += 2) {
            if (fields[i].length() == name.length() && (fields[i].equals(name) || fields[i].equalsIgnoreCase(name))) {
                return i;
            }
        }
        return -1;
    }
}

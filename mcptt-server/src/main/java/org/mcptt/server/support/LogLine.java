package org.mcptt.server.support;

import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import org.mcptt.sip.message.SipResponse;

/**
 * Builds a log line of {@code key=value} fields. Values are escaped and truncated, so that text from a peer cannot
 * forge a field or a line.
 */
public final class LogLine {
    private static final int MAX_VALUE_LENGTH = 240;

    private final StringBuilder text = new StringBuilder(256);
    private final Map<String, String> fields = new LinkedHashMap<>();

    private String kind = "";

    /** Marks a line that a peer can trigger at will. Lines of the same kind share a {@link LogQuota}. */
    public LogLine ofKind(String name) {
        kind = name;
        return this;
    }

    /** Returns the kind by which the line is rate-limited, or an empty string if it is always written. */
    public String kind() {
        return kind;
    }

    /** Appends a word without escaping it, so it must not come from a peer. */
    public LogLine word(Object word) {
        text.append(text.isEmpty() ? "" : " ").append(word);
        return this;
    }

    /** Appends a word as {@link #word(Object)} does, and names it {@code key} in the JSON log format. */
    public LogLine word(String key, Object word) {
        fields.put(key, word.toString());
        return word(word);
    }

    public Map<String, String> fields() {
        return fields;
    }

    /** Appends {@code key=value}, quoted and escaped if necessary. An empty value is left out. */
    public LogLine field(String key, Object value) {
        String whole = value.toString();
        String shown = whole.length() > MAX_VALUE_LENGTH ? whole.substring(0, MAX_VALUE_LENGTH) + "..." : whole;
        if (!shown.isEmpty()) {
            fields.put(key, shown);
        }
        if (isPlain(shown, '!')) {
            return shown.isEmpty() ? this : word(key + "=" + shown);
        }
        if (isPlain(shown, ' ')) {
            return word(key + "=\"" + shown + '"');
        }
        word(key + "=\"");
        shown.chars().forEach(c -> {
            int type = Character.getType(c);
            if (type == Character.CONTROL
                    || type == Character.FORMAT
                    || type == Character.LINE_SEPARATOR
                    || type == Character.PARAGRAPH_SEPARATOR) {
                text.append("\\u").append(HexFormat.of().toHexDigits((char) c));
            } else {
                text.append(c == '"' || c == '\\' ? "\\" : "").append((char) c);
            }
        });
        text.append('"');
        return this;
    }

    /** Appends the response's status and MCPTT warning code, such as {@code 403/107}. */
    public LogLine status(SipResponse response) {
        return word("status", McpttWarning.statusOf(response));
    }

    @Override
    public String toString() {
        return text.toString();
    }

    private static boolean isPlain(String value, char lowest) {
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            if (c < lowest || c > '~' || c == '"' || c == '\\') {
                return false;
            }
        }
        return true;
    }
}

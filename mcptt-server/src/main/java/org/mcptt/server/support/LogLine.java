package org.mcptt.server.support;

import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import org.mcptt.sip.message.SipResponse;

/** A line of {@code key=value} fields. Whatever a peer wrote stays inside its one field, on this one line. */
public final class LogLine {
    private static final int MAX_VALUE_LENGTH = 240;

    private final StringBuilder text = new StringBuilder(256);
    private final Map<String, String> fields = new LinkedHashMap<>();

    private String kind = "";

    /** Marks a line that a peer can bring about at will. Lines of one kind share a {@link LogQuota}. */
    public LogLine ofKind(String name) {
        kind = name;
        return this;
    }

    /** Empty for a line that is always written. */
    public String kind() {
        return kind;
    }

    /** A word of our own. */
    public LogLine word(Object word) {
        text.append(text.isEmpty() ? "" : " ").append(word);
        return this;
    }

    /** A word of our own, which JSON needs a key for. */
    public LogLine word(String key, Object word) {
        fields.put(key, word.toString());
        return word(word);
    }

    public Map<String, String> fields() {
        return fields;
    }

    /** An empty value is left out. */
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

    /** As in {@code 403/107}. */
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

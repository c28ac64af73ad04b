package org.mcptt.sip.message;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The {@code ;name=value} parameters of a header or URI. Names are case-insensitive, and a parameter without a value
 * reads as an empty string.
 */
public record Parameters(List<String> items) {
    /** Parses the parameters of a whole header value, which are all that follows its first semicolon. */
    public static Parameters of(String value) {
        int start = Syntax.indexOutside(value, ';', 0);
        return new Parameters(start < 0 ? List.of() : Syntax.split(value.substring(start), ';'));
    }

    /** Returns the parameter's value without its quotes. */
    public Optional<String> get(String name) {
        for (String item : items) {
            if (isNamed(item, name)) {
                int equals = item.indexOf('=');
                return Optional.of(
                        equals < 0
                                ? ""
                                : Syntax.unquote(item.substring(equals + 1).strip()));
            }
        }
        return Optional.empty();
    }

    public boolean has(String name) {
        return get(name).isPresent();
    }

    public Parameters with(String name, String value) {
        List<String> changed = new ArrayList<>(items);
        changed.removeIf(item -> isNamed(item, name));
        changed.add(name + "=" + value);
        return new Parameters(changed);
    }

    private static boolean isNamed(String item, String name) {
        if (!item.regionMatches(true, 0, name, 0, name.length())) {
            return false;
        }
        int at = name.length();
        while (at < item.length() && Character.isWhitespace(item.charAt(at))) {
            at++;
        }
        return at == item.length() || item.charAt(at) == '=';
    }

    @Override
    public String toString() {
        return items.isEmpty() ? "" : ";" + String.join(";", items);
    }
}

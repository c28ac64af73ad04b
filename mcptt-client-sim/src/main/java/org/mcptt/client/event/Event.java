package org.mcptt.client.event;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reports something that happened in a client, such as an incoming call or a floor grant.
 *
 * @param details strings, numbers and booleans, under the {@linkplain EventType#keys keys of the type}
 */
public record Event(EventType type, Map<String, Object> details) {
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    public Event {
        if (!type.keys().containsAll(details.keySet())) {
            throw new IllegalArgumentException(type + " cannot have all of " + details.keySet());
        }
        Map<String, Object> ordered =
                new TreeMap<>(Comparator.comparing((String key) -> type.keys().indexOf(key)));
        ordered.putAll(details);
        details = Collections.unmodifiableMap(ordered);
    }

    public static Event of(EventType type) {
        return new Event(type, Map.of());
    }

    /** Returns a copy with one more detail. A null value adds nothing. */
    public Event with(String key, @Nullable Object value) {
        Map<String, Object> more = new HashMap<>(details);
        if (value != null) {
            more.put(key, value);
        }
        return new Event(type, more);
    }

    /** Returns a detail as text, or an empty string if it is absent. */
    public String get(String key) {
        return String.valueOf(details.getOrDefault(key, ""));
    }

    /**
     * Returns the SIP status with its MCPTT warning code, as in {@code 403/159}, or an empty string if there is no
     * status.
     */
    public String result() {
        return get("status") + (details.containsKey("warning") ? "/" + get("warning") : "");
    }

    /** Replaces control characters, so that text from the network is safe to print on a terminal. */
    public static String printable(String text) {
        return UNPRINTABLE.matcher(text).replaceAll("?");
    }

    /** Returns one line that is safe to print. */
    @Override
    public String toString() {
        StringBuilder line = new StringBuilder(type.toString());
        details.forEach((key, value) -> line.append(
                switch (key) {
                    case "call", "warning" -> "";
                    case "peer" -> isWithinCall() ? "" : " " + value;
                    case "user", "talker", "request", "alias", "outcome" -> " " + value;
                    case "status" -> " " + result();
                    case "reason" -> ": " + value;
                    default -> " " + key + "=" + value;
                }));
        return printable(line.toString());
    }

    private boolean isWithinCall() {
        return type.name().startsWith("FLOOR_") || type == EventType.TALKED;
    }
}

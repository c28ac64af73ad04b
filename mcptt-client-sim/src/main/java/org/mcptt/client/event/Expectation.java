package org.mcptt.client.event;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mcptt.input.Durations;
import org.mcptt.input.Spelling;

/**
 * Describes an event to wait for.
 *
 * @param details conditions that must all match. Each is {@code key=value}, a status such as {@code 403} or
 *     {@code 403/159}, or the value of any detail. The user part of an MCPTT ID matches the whole ID.
 * @param patience the timeout of the wait
 */
public record Expectation(EventType type, List<String> details, Duration patience) {
    /** The default timeout. */
    public static final Duration USUAL_PATIENCE = Duration.ofSeconds(10);

    private static final Pattern STATUS = Pattern.compile("[1-6]\\d\\d(/\\d{3})?");
    private static final Pattern KEYED = Pattern.compile("([a-z-]+)=(.*)");

    /**
     * Parses {@code EVENT [DETAIL...] [DURATION]}. Throws {@link IllegalArgumentException}, with a message for the
     * user, if the text is invalid.
     */
    public static Expectation parse(String text) {
        List<String> words = List.of(text.strip().split("\\s+", -1));
        EventType type = EventType.named(words.get(0));
        if (type == EventType.STATUS) {
            throw new IllegalArgumentException("status is a command's answer, and cannot be waited for");
        }
        List<String> details = new ArrayList<>();
        Duration patience = USUAL_PATIENCE;
        for (String word : words.subList(1, words.size())) {
            Matcher keyed = KEYED.matcher(word);
            if (keyed.matches() && !type.keys().contains(keyed.group(1))) {
                throw new IllegalArgumentException(Spelling.unknown("detail", keyed.group(1), type.keys()));
            }
            boolean status = STATUS.matcher(word).matches() && type.keys().contains("status");
            if (Character.isDigit(word.charAt(0)) && !status) {
                patience = Durations.parse(word);
            } else {
                details.add(word);
            }
        }
        return new Expectation(type, List.copyOf(details), patience);
    }

    public boolean isMetBy(Event event) {
        return event.type() == type && details.stream().allMatch(detail -> has(event, detail));
    }

    private static boolean has(Event event, String detail) {
        Matcher keyed = KEYED.matcher(detail);
        if (keyed.matches()) {
            return is(event.get(keyed.group(1)), keyed.group(2));
        }
        return detail.equals(event.result())
                || event.details().values().stream().anyMatch(value -> is(value.toString(), detail));
    }

    private static boolean is(String value, String wanted) {
        return value.equalsIgnoreCase(wanted)
                || Stream.of(value.split(",", -1))
                        .anyMatch(item -> item.equals(wanted) || item.startsWith("sip:" + wanted + "@"));
    }

    @Override
    public String toString() {
        return (type + " " + String.join(" ", details)).strip();
    }
}

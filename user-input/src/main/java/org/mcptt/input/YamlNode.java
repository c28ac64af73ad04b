package org.mcptt.input;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A value in a YAML file that knows where it stands, so that every complaint about it names file and line. Scalars stay
 * as they were typed: a password of {@code 007} or {@code no} is that text. All methods throw {@link InputException}.
 */
public final class YamlNode {
    private final Location location;
    private final String path;
    private final @Nullable String text;
    private final @Nullable List<YamlNode> items;
    private final @Nullable Map<String, YamlNode> entries;

    YamlNode(
            Location location,
            String path,
            @Nullable String text,
            @Nullable List<YamlNode> items,
            @Nullable Map<String, YamlNode> entries) {
        this.location = location;
        this.path = path;
        this.text = text;
        this.items = items;
        this.entries = entries;
    }

    public static YamlNode read(Path file) {
        return new YamlReader(file.toString()).read(TextFile.read(file));
    }

    public Location location() {
        return location;
    }

    /** An error about this value, led by its key. */
    public InputException error(String cause) {
        return location.error(path.isEmpty() ? cause : path + ": " + cause);
    }

    /** Checks that this is a mapping with no keys but these. */
    public YamlNode keys(String... known) {
        List<String> allowed = List.of(known);
        entries().forEach((key, value) -> {
            if (!allowed.contains(key)) {
                throw value.location.error((path.isEmpty() ? "" : path + ": ") + Spelling.unknown("key", key, allowed));
            }
        });
        return this;
    }

    public boolean isMapping() {
        return entries != null;
    }

    public Map<String, YamlNode> entries() {
        if (entries == null && !isBlank()) {
            throw error("expected 'key: value' lines here; check the indentation and the space after each colon");
        }
        return entries == null ? Map.of() : entries;
    }

    /** The value of a key, if the key is there. A key with nothing after it is there. */
    public Optional<YamlNode> find(String key) {
        return Optional.ofNullable(entries().get(key));
    }

    public YamlNode get(String key) {
        return find(key).orElseThrow(() -> error("the key '" + key + "' is missing"));
    }

    /** A mapping that may be left out, checked for unknown keys. */
    public YamlNode section(String key, String... known) {
        return find(key)
                .orElseGet(() -> new YamlNode(location, child(path, key), null, null, null))
                .keys(known);
    }

    /** The items of a list. A single value counts as a list of one. */
    public List<YamlNode> items() {
        if (items != null) {
            return items;
        }
        return isBlank() ? List.of() : List.of(this);
    }

    public String text() {
        if (text == null) {
            throw error(isBlank() ? "a value is missing" : "expected a single value, not a list or a mapping");
        }
        return text;
    }

    /** The text as {@code parser} reads it. The message of its {@link IllegalArgumentException} becomes the cause. */
    public <T> T as(Function<String, T> parser) {
        try {
            return parser.apply(text().strip());
        } catch (IllegalArgumentException e) {
            throw error(String.valueOf(e.getMessage()));
        }
    }

    /** A duration above zero. */
    public Duration duration() {
        Duration duration = as(Durations::parse);
        if (duration.isZero()) {
            throw error("must be longer than zero");
        }
        return duration;
    }

    public int integer(int min, int max) {
        String digits = text().strip();
        if (!digits.matches("[0-9]{1,9}") || Integer.parseInt(digits) < min || Integer.parseInt(digits) > max) {
            throw error("'" + digits + "' is not a whole number from " + min + " to " + max);
        }
        return Integer.parseInt(digits);
    }

    public boolean bool() {
        return switch (text().strip().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw error("'" + text() + "' is neither true nor false");
        };
    }

    /** The constant that the text names: {@code force-auto-answer} for {@code FORCE_AUTO_ANSWER}. */
    public <E extends Enum<E>> E choice(String kind, Class<E> type) {
        List<String> words = Arrays.stream(type.getEnumConstants())
                .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
        int index = words.indexOf(text().strip().toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw error(Spelling.unknown(kind, text(), words));
        }
        return type.getEnumConstants()[index];
    }

    /** A path, relative to the file that names it. */
    public Path file() {
        return as(name -> Path.of(location.file()).resolveSibling(name));
    }

    static String child(String path, String key) {
        return path.isEmpty() ? key : path + "." + key;
    }

    private boolean isBlank() {
        return text == null && items == null && entries == null;
    }
}

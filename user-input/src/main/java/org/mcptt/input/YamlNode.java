package org.mcptt.input;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A value in a YAML file, with its location, so that every error about it names the file and line. Scalars stay as they
 * were typed: a password of {@code 007} or {@code no} is that text. Other formats are translated into these nodes, so
 * that one reader serves them all.
 *
 * <p>An error is an {@link InputException}. If the file is read with {@link Findings}, a wrong key, number, duration or
 * choice is recorded there instead, and a placeholder value is returned. {@link #attempt} records the error of any
 * other step.
 */
public final class YamlNode {
    private final Findings findings;
    private final Location location;
    private final String path;
    private final @Nullable String text;
    private final @Nullable List<YamlNode> items;
    private final @Nullable Map<String, YamlNode> entries;

    private List<String> unknownKeys = List.of();

    private YamlNode(
            Findings findings,
            Location location,
            String path,
            @Nullable String text,
            @Nullable List<YamlNode> items,
            @Nullable Map<String, YamlNode> entries) {
        this.findings = findings;
        this.location = location;
        this.path = path;
        this.text = text;
        this.items = items;
        this.entries = entries;
    }

    /** Reads a file in the mode in which the first error is thrown. */
    public static YamlNode read(Path file) {
        return read(file, new Findings(true));
    }

    public static YamlNode read(Path file, Findings findings) {
        return new YamlReader(file.toString(), findings).read(TextFile.read(file, findings));
    }

    /** Creates a scalar, or a blank node if {@code text} is null. {@code path} is its name in error messages. */
    public static YamlNode value(Findings findings, Location location, String path, @Nullable String text) {
        return new YamlNode(findings, location, path, text, null, null);
    }

    public static YamlNode list(Findings findings, Location location, String path, List<YamlNode> items) {
        return new YamlNode(findings, location, path, null, List.copyOf(items), null);
    }

    public static YamlNode mapping(Findings findings, Location location, String path, Map<String, YamlNode> entries) {
        return new YamlNode(findings, location, path, null, null, Collections.unmodifiableMap(entries));
    }

    YamlNode relocated(Location there, String name) {
        return new YamlNode(findings, there, name, text, items, entries);
    }

    public Location location() {
        return location;
    }

    /** Creates an error about this value. The message starts with the value's key. */
    public InputException error(String cause) {
        return location.error(path.isEmpty() ? cause : path + ": " + cause);
    }

    /** Records an error after which reading can continue. */
    public void report(String cause) {
        findings.add(error(cause));
    }

    /** Records a warning about something that is allowed but may be unintended. */
    public void remark(String remark) {
        findings.remark(location, remark);
    }

    /** Applies {@code reader} to this node. If it fails, records the error and returns empty. */
    public <T> Optional<T> attempt(Function<YamlNode, T> reader) {
        return findings.attempt(() -> reader.apply(this));
    }

    /** Reads the value of a key. Returns empty if the key is absent or its value is invalid. */
    public <T> Optional<T> optional(String key, Function<YamlNode, T> reader) {
        return find(key).flatMap(value -> value.attempt(reader));
    }

    /** Like {@link #optional}, but an absent key is an error. */
    public <T> Optional<T> required(String key, Function<YamlNode, T> reader) {
        return attempt(parent -> reader.apply(parent.get(key)));
    }

    /** Reads each item of a list, and returns the valid ones. */
    public <T> List<T> each(Function<YamlNode, T> reader) {
        return items().stream().flatMap(item -> item.attempt(reader).stream()).toList();
    }

    /** Checks that this is a mapping that has only these keys. */
    public YamlNode keys(String... known) {
        List<String> allowed = List.of(known);
        unknownKeys = List.copyOf(entries().keySet().stream()
                .filter(key -> !allowed.contains(key))
                .toList());
        for (String key : unknownKeys) {
            findings.add(get(key).location
                    .error((path.isEmpty() ? "" : path + ": ") + Spelling.unknown("key", key, allowed)));
        }
        return this;
    }

    public boolean isMapping() {
        return entries != null;
    }

    public Map<String, YamlNode> entries() {
        if (entries == null && !isBlank()) {
            report("expected 'key: value' lines here; check the indentation and the space after each colon");
        }
        return entries == null ? Map.of() : entries;
    }

    /** Returns the value of a key, or empty if the key is absent. A key with no value counts as present. */
    public Optional<YamlNode> find(String key) {
        return Optional.ofNullable(entries().get(key));
    }

    public YamlNode get(String key) {
        return find(key).orElseThrow(() -> {
            boolean explained = (entries == null && !isBlank())
                    || Spelling.near(key, unknownKeys, 2).isPresent();
            String message =
                    String.valueOf(error("the key '" + key + "' is missing").getMessage());
            return new InputException(location, message, explained);
        });
    }

    /** Returns an optional nested mapping, after checking it for unknown keys. */
    public YamlNode section(String key, String... known) {
        return find(key)
                .orElseGet(() -> value(findings, location, child(path, key), null))
                .keys(known);
    }

    /** Returns the items of a list. A single value counts as a list of one. */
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

    /**
     * Parses the text with {@code parser}. The message of an {@link IllegalArgumentException} becomes the error's
     * cause.
     */
    public <T> T as(Function<String, T> parser) {
        try {
            return parser.apply(text().strip());
        } catch (IllegalArgumentException e) {
            throw error(String.valueOf(e.getMessage()));
        }
    }

    /** Reads a duration that is greater than zero. */
    public Duration duration() {
        return attempt(node -> {
                    Duration duration = as(Durations::parse);
                    if (duration.isZero()) {
                        throw error("must be longer than zero");
                    }
                    return duration;
                })
                .orElse(Duration.ofSeconds(1));
    }

    public int integer(int min, int max) {
        return attempt(node -> Words.wholeNumber(text())
                        .filter(number -> number >= min && number <= max)
                        .orElseThrow(() ->
                                error("'" + text().strip() + "' is not a whole number from " + min + " to " + max))
                        .intValue())
                .orElse(min);
    }

    public boolean bool() {
        return attempt(node -> Words.yesOrNo(text())
                        .orElseThrow(() -> error("'" + text() + "' is neither true nor false"
                                + Spelling.near(text(), List.of("true", "false", "yes", "no"), 2)
                                        .map(word -> "; did you mean '" + word + "'?")
                                        .orElse("; write yes or no"))))
                .orElse(false);
    }

    /** Reads an enum constant. For example, {@code force-auto-answer} names {@code FORCE_AUTO_ANSWER}. */
    public <E extends Enum<E>> E choice(String kind, Class<E> type) {
        List<String> words = Arrays.stream(type.getEnumConstants())
                .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
        return attempt(node -> {
                    int index = words.stream().map(Words::key).toList().indexOf(Words.key(text()));
                    if (index < 0) {
                        throw error(Spelling.unknown(kind, text(), words));
                    }
                    return type.getEnumConstants()[index];
                })
                .orElse(type.getEnumConstants()[0]);
    }

    /** Reads a path. A relative path is resolved against the folder of the file that contains it. */
    public Path file() {
        return as(name -> Path.of(location.file()).resolveSibling(name));
    }

    static String child(String path, String key) {
        return path.isEmpty() ? key : path + "." + key;
    }

    public boolean isBlank() {
        return text == null && items == null && entries == null;
    }
}

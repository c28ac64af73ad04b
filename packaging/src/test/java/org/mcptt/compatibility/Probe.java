package org.mcptt.compatibility;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import java.util.stream.Stream;
import org.mcptt.input.YamlNode;
import picocli.CommandLine;

/** Runs inside a program that {@link Programs} has started, and writes down the flags and keys that the program uses. */
public final class Probe {
    static final String FILE_PROPERTY = "probe.file";

    private Probe() {}

    public static void command(CommandLine command) {
        CommandLine.Model.CommandSpec spec = command.getCommandSpec();
        String name = spec.qualifiedName();
        note("command " + name);
        for (CommandLine.Model.OptionSpec option : spec.options()) {
            for (String flag : option.names()) {
                note("flag " + name + " " + flag + (option.arity().min() > 0 ? " VALUE" : ""));
                Stream.of(option.auxiliaryTypes())
                        .filter(Class::isEnum)
                        .flatMap(Probe::words)
                        .forEach(word -> note("flag " + name + " " + flag + " " + word));
            }
        }
        spec.positionalParameters().forEach(one -> note("argument " + name + " " + one.index()));
        command.getSubcommands().values().forEach(Probe::command);
    }

    public static void accepts(YamlNode mapping, String[] keys) {
        Stream.of(keys).forEach(key -> note("accepts " + child(mapping, key)));
    }

    public static void reads(YamlNode mapping, String key) {
        note("reads " + child(mapping, key));
    }

    public static void chooses(YamlNode value, Class<?> type) {
        words(type).forEach(word -> note("choice " + place(value) + " " + word));
    }

    public static synchronized void note(String line) {
        try {
            Files.writeString(Path.of(System.getProperty(FILE_PROPERTY)), line + "\n", StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String child(YamlNode mapping, String key) {
        String place = place(mapping);
        return place + (place.endsWith(" ") ? "" : ".") + key;
    }

    /** Returns the file's name and the node's path, which a node reveals only in its errors. */
    private static String place(YamlNode node) {
        int start = node.location().error("").getMessage().length();
        String path = node.error("").getMessage().substring(start).replaceFirst(": $", "");
        return Path.of(node.location().file()).getFileName() + " " + path;
    }

    private static Stream<String> words(Class<?> type) {
        return Stream.of(type.getEnumConstants())
                .map(constant ->
                        ((Enum<?>) constant).name().toLowerCase(Locale.ROOT).replace('_', '-'));
    }
}

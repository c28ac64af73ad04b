package org.mcptt.server.config;

import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.mcptt.input.Location;
import org.mcptt.input.Secrets;
import org.mcptt.input.YamlNode;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transport.ListeningPoint;

/** Reads the kinds of value that occur in several sections of the configuration. */
final class Values {
    private Values() {}

    static String domain(YamlNode node) {
        return node.as(text -> {
            if (!text.matches("[A-Za-z0-9]([A-Za-z0-9.-]*[A-Za-z0-9])?")) {
                throw new IllegalArgumentException("'" + text + "' is not a domain name, such as mcptt.example.org");
            }
            return text.toLowerCase(Locale.ROOT);
        });
    }

    /** Reads an MCPTT ID or a public user identity, and returns the canonical form in which identities are compared. */
    static String identity(YamlNode node) {
        return identityUri(node).addressOfRecord();
    }

    static Uri identityUri(YamlNode node) {
        Uri uri = node.as(text -> Uri.parse(Normalizer.normalize(text, Normalizer.Form.NFC)));
        if (!uri.isSip() && !uri.scheme().equals("tel")) {
            throw node.error("'" + uri + "' is not a sip: or tel: URI");
        }
        return uri;
    }

    static List<YamlNode> list(YamlNode parent, String key) {
        return parent.find(key).map(YamlNode::items).orElse(List.of());
    }

    static List<YamlNode> nonEmpty(YamlNode node) {
        if (node.items().isEmpty()) {
            throw node.error("at least one value is needed");
        }
        return node.items();
    }

    static int integer(YamlNode parent, String key, int min, int max, int defaultValue) {
        return parent.find(key).map(node -> node.integer(min, max)).orElse(defaultValue);
    }

    static Duration duration(YamlNode parent, String key, Duration defaultValue) {
        return parent.find(key).map(YamlNode::duration).orElse(defaultValue);
    }

    static <E extends Enum<E>> E choice(YamlNode parent, String key, Class<E> type, E defaultValue) {
        return parent.find(key).map(node -> node.choice("value", type)).orElse(defaultValue);
    }

    /** Reads the path of a file that must exist and be readable. */
    static Path file(YamlNode node) {
        Path file = node.file();
        if (!Files.isReadable(file) || Files.isDirectory(file)) {
            throw node.error(file + (Files.exists(file) ? " cannot be read as a file" : " does not exist"));
        }
        return file;
    }

    /** Reads a secret, given as text, as {@code {env: NAME}} or as {@code {file: PATH}}. No error message quotes it. */
    static String secret(YamlNode node) {
        return Secrets.read(node);
    }

    /** Calls a constructor, and reports its {@link IllegalArgumentException} as an error at this node. */
    static <T> T checked(YamlNode node, Supplier<T> constructor) {
        try {
            return constructor.get();
        } catch (IllegalArgumentException e) {
            throw node.error(String.valueOf(e.getMessage()));
        }
    }

    /** Reads the items of an optional list. */
    static <T> List<T> each(YamlNode parent, String key, Function<YamlNode, T> reader) {
        return parent.find(key).map(list -> list.each(reader)).orElse(List.of());
    }

    /** Reads the items of a list that must not be empty. */
    static <T> List<T> some(YamlNode list, Function<YamlNode, T> reader) {
        nonEmpty(list);
        return list.each(reader);
    }

    /**
     * Reads a list that restricts who may call or be called. It warns of an empty list, which in TS 24.484 allows
     * anyone, because its author may have meant nobody.
     */
    static Set<String> restriction(YamlNode parent, String key, Function<YamlNode, String> identity) {
        parent.find(key)
                .filter(list -> list.items().isEmpty())
                .ifPresent(list -> list.remark("an empty " + key + " allows anyone"));
        return Set.copyOf(each(parent, key, identity));
    }

    /** Reads an identity that must not be in {@code seen} yet, and adds it there. */
    static String unique(YamlNode node, Map<String, Location> seen) {
        String identity = identity(node);
        Location first = seen.putIfAbsent(identity, node.location());
        if (first != null) {
            throw node.error(identity + " is also given " + first.seenFrom(node.location()));
        }
        return identity;
    }

    static InetSocketAddress socketAddress(YamlNode node, int examplePort) {
        return node.as(text -> {
            if (!text.matches("(\\[.+]|[^:]+):\\d{1,5}")) {
                throw new IllegalArgumentException(
                        "'" + text + "' is not an address and a port, as in 127.0.0.1:" + examplePort);
            }
            return ListeningPoint.parse("tcp://" + text).address();
        });
    }
}

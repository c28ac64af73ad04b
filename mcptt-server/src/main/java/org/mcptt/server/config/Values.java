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

/** The kinds of value that several sections have. */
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

    /** An MCPTT ID or a public identity, in the spelling that we compare. */
    static String identity(YamlNode node) {
        Uri uri = node.as(text -> Uri.parse(Normalizer.normalize(text, Normalizer.Form.NFC)));
        if (!uri.isSip() && !uri.scheme().equals("tel")) {
            throw node.error("'" + uri + "' is not a sip: or tel: URI");
        }
        return uri.addressOfRecord();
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

    static int integer(YamlNode parent, String key, int min, int max, int usual) {
        return parent.find(key).map(node -> node.integer(min, max)).orElse(usual);
    }

    static Duration duration(YamlNode parent, String key, Duration usual) {
        return parent.find(key).map(YamlNode::duration).orElse(usual);
    }

    static <E extends Enum<E>> E choice(YamlNode parent, String key, Class<E> type, E usual) {
        return parent.find(key).map(node -> node.choice("value", type)).orElse(usual);
    }

    /** A file that is there and can be read. */
    static Path file(YamlNode node) {
        Path file = node.file();
        if (!Files.isReadable(file) || Files.isDirectory(file)) {
            throw node.error(file + (Files.exists(file) ? " cannot be read as a file" : " does not exist"));
        }
        return file;
    }

    /** A secret: the text itself, {@code {env: NAME}} or {@code {file: PATH}}. No complaint quotes it. */
    static String secret(YamlNode node) {
        return Secrets.read(node);
    }

    /** Blames a node for what a constructor finds wrong. */
    static <T> T checked(YamlNode node, Supplier<T> constructor) {
        try {
            return constructor.get();
        } catch (IllegalArgumentException e) {
            throw node.error(String.valueOf(e.getMessage()));
        }
    }

    /** The items of a list that may be left out. */
    static <T> List<T> each(YamlNode parent, String key, Function<YamlNode, T> reader) {
        return parent.find(key).map(list -> list.each(reader)).orElse(List.of());
    }

    /** The items of a list that needs at least one. */
    static <T> List<T> some(YamlNode list, Function<YamlNode, T> reader) {
        nonEmpty(list);
        return list.each(reader);
    }

    /** In TS 24.484 an empty list restricts nothing, which may not be what its author meant. */
    static Set<String> restriction(YamlNode parent, String key, Function<YamlNode, String> identity) {
        parent.find(key)
                .filter(list -> list.items().isEmpty())
                .ifPresent(list -> list.remark("an empty " + key + " allows anyone"));
        return Set.copyOf(each(parent, key, identity));
    }

    /** An identity that must not be among those {@code seen}, and is added to them. */
    static String unique(YamlNode node, Map<String, Location> seen) {
        String identity = identity(node);
        Location first = seen.putIfAbsent(identity, node.location());
        if (first != null) {
            throw node.error(identity + " is also given " + first.seenFrom(node.location()));
        }
        return identity;
    }

    static InetSocketAddress socketAddress(YamlNode node, int usualPort) {
        return node.as(text -> {
            if (!text.matches("(\\[.+]|[^:]+):\\d{1,5}")) {
                throw new IllegalArgumentException(
                        "'" + text + "' is not an address and a port, as in 127.0.0.1:" + usualPort);
            }
            return ListeningPoint.parse("tcp://" + text).address();
        });
    }
}

package org.mcptt.server.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.mcptt.input.Location;
import org.mcptt.input.Secrets;
import org.mcptt.input.YamlNode;
import org.mcptt.sip.message.Uri;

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
        Uri uri = node.as(Uri::parse);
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

    static Set<String> identities(List<YamlNode> nodes) {
        return nodes.stream().map(Values::identity).collect(Collectors.toUnmodifiableSet());
    }

    /** In TS 24.484 an empty list restricts nothing, which may not be what its author meant. */
    static Set<String> restriction(YamlNode parent, String key, List<String> remarks) {
        parent.find(key)
                .filter(list -> list.items().isEmpty())
                .ifPresent(list -> remarks.add(list.location().describe("an empty " + key + " allows anyone")));
        return identities(list(parent, key));
    }

    /** An identity that must not be among those {@code seen}, and is added to them. */
    static String unique(YamlNode node, Map<String, Location> seen) {
        String identity = identity(node);
        Location first = seen.putIfAbsent(identity, node.location());
        if (first != null) {
            throw node.error(identity + " is also given on line " + first.line());
        }
        return identity;
    }
}

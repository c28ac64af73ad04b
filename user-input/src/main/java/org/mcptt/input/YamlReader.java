package org.mcptt.input;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.reader.ReaderException;

/** Turns SnakeYAML's node graph, which keeps lines and resolves anchors, into {@link YamlNode}s. */
final class YamlReader {
    private static final int MAX_DEPTH = 32;

    private final String file;

    YamlReader(String file) {
        this.file = file;
    }

    YamlNode read(String text) {
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(Integer.MAX_VALUE);
        options.setMaxAliasesForCollections(Integer.MAX_VALUE);
        try {
            Node root = new Yaml(options).compose(new StringReader(text));
            return root == null
                    ? new YamlNode(new Location(file, 1), "", null, null, null)
                    : convert(root, at(root.getStartMark()), "", 0);
        } catch (MarkedYAMLException e) {
            throw at(e.getProblemMark()).error("not valid YAML: " + explain(e));
        } catch (ReaderException e) {
            String before = text.substring(0, Math.max(0, text.indexOf(e.getCodePoint())));
            int line = 1 + (int) before.chars().filter(c -> c == '\n').count();
            throw new Location(file, line)
                    .error("not valid YAML: control character U+%04X".formatted(e.getCodePoint()));
        } catch (YAMLException e) {
            throw new Location(file, 0).error("not valid YAML: " + e.getMessage());
        }
    }

    /** SnakeYAML's own message quotes the line, which may hold a password. */
    private static String explain(MarkedYAMLException e) {
        if (e.getProblem().contains("(TAB)")) {
            return "a tab is used for indentation; use spaces";
        }
        if (e.getProblem().startsWith("found undefined alias")) {
            return "a value that starts with * names an anchor; put it in quotes if it is text";
        }
        return e.getContext() == null || e.getContextMark() == null
                ? e.getProblem()
                : e.getProblem() + " (" + e.getContext() + " from line "
                        + (e.getContextMark().getLine() + 1) + ")";
    }

    private YamlNode convert(Node node, Location location, String path, int depth) {
        if (depth > MAX_DEPTH) {
            throw location.error("nested too deeply, or an anchor contains itself");
        }
        if (!node.getTag().startsWith(Tag.PREFIX)) {
            throw location.error(path + ": a value that starts with ! is a YAML tag; put it in quotes");
        }
        if (node instanceof ScalarNode scalar) {
            return new YamlNode(location, path, node.getTag().equals(Tag.NULL) ? null : scalar.getValue(), null, null);
        }
        if (node instanceof SequenceNode sequence) {
            List<YamlNode> items = new ArrayList<>();
            for (Node item : sequence.getValue()) {
                items.add(convert(item, at(item.getStartMark()), path, depth + 1));
            }
            return new YamlNode(location, path, null, Collections.unmodifiableList(items), null);
        }
        return new YamlNode(location, path, null, null, entries((MappingNode) node, path, depth));
    }

    private Map<String, YamlNode> entries(MappingNode mapping, String path, int depth) {
        Map<String, YamlNode> entries = new LinkedHashMap<>();
        Map<String, YamlNode> merged = new HashMap<>();
        for (NodeTuple entry : mapping.getValue()) {
            Location location = at(entry.getKeyNode().getStartMark());
            String key = convert(entry.getKeyNode(), location, path, depth + 1).text();
            if (entry.getKeyNode().getTag().equals(Tag.MERGE)) {
                for (YamlNode source :
                        convert(entry.getValueNode(), location, path, depth + 1).items()) {
                    source.entries().forEach(merged::putIfAbsent);
                }
                continue;
            }
            YamlNode first =
                    entries.put(key, convert(entry.getValueNode(), location, YamlNode.child(path, key), depth + 1));
            if (first != null) {
                throw location.error("the key '" + key + "' is given twice, first on line "
                        + first.location().line());
            }
        }
        merged.forEach(entries::putIfAbsent);
        return Collections.unmodifiableMap(entries);
    }

    private Location at(Mark mark) {
        return new Location(file, mark.getLine() + 1);
    }
}

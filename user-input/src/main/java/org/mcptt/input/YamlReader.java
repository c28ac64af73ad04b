package org.mcptt.input;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.reader.ReaderException;

/**
 * Builds {@link YamlNode}s from SnakeYAML's parser events. SnakeYAML's own node graph would take several times the
 * memory.
 */
final class YamlReader {
    private static final int MAX_DEPTH = 32;
    private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

    /**
     * Matches a line's indentation and key. Text copied from a web page has no-break spaces there, which YAML would
     * read as content.
     */
    private static final Pattern LAYOUT = Pattern.compile("(?m)^[ \\u00A0-]*+([\\w-]++[ \\u00A0]*+:[ \\u00A0]*+)?");

    private final String file;
    private final Findings findings;
    private final Map<String, YamlNode> anchors = new HashMap<>();
    private final Map<String, String> names = new HashMap<>();
    private Iterator<Event> events = Collections.emptyIterator();

    YamlReader(String file, Findings findings) {
        this.file = file;
        this.findings = findings;
    }

    YamlNode read(String written) {
        String text = written.indexOf('\u00A0') < 0
                ? written
                : LAYOUT.matcher(written)
                        .replaceAll(
                                found -> Matcher.quoteReplacement(found.group().replace('\u00A0', ' ')));
        if (text.stripLeading().startsWith("```")) {
            throw new Location(file, 1).error("not valid YAML: remove the ``` lines around the text");
        }
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(Integer.MAX_VALUE);
        try {
            events = new Yaml(options).parse(new StringReader(text)).iterator();
            return document();
        } catch (MarkedYAMLException e) {
            throw at(e.getProblemMark()).error("not valid YAML: " + explain(e));
        } catch (ReaderException e) {
            String before = text.substring(0, Math.max(0, text.indexOf(e.getCodePoint())));
            throw new Location(file, TextFile.lineAfter(before))
                    .error("not valid YAML: control character U+%04X".formatted(e.getCodePoint()));
        } catch (YAMLException e) {
            throw new Location(file, 0).error("not valid YAML: " + e.getMessage());
        } catch (NumberFormatException e) {
            // SnakeYAML throws this, with no position, for an escape that is truncated or too large.
            throw new Location(file, 0)
                    .error("not valid YAML: a \\ in double quotes starts an escape; put such text in single quotes");
        }
    }

    /** Describes the error without SnakeYAML's own message, which quotes the line and so may reveal a password. */
    private static String explain(MarkedYAMLException e) {
        if (e.getProblem().contains("(TAB)")) {
            return "a tab is used for indentation; use spaces";
        }
        return e.getContext() == null || e.getContextMark() == null
                ? e.getProblem()
                : e.getProblem() + " (" + e.getContext() + " from line "
                        + (e.getContextMark().getLine() + 1) + ")";
    }

    private YamlNode document() {
        YamlNode root = null;
        while (events.hasNext()) {
            if (events.next() instanceof NodeEvent first) {
                YamlNode document = node(first, at(first.getStartMark()), "", 0);
                if (root != null && !document.isBlank()) {
                    throw document.error("not valid YAML: a second document starts here; remove the --- line");
                }
                root = root == null ? document : root;
            }
        }
        return root == null ? YamlNode.value(findings, new Location(file, 1), "", null) : root;
    }

    private YamlNode node(NodeEvent event, Location location, String path, int depth) {
        if (depth > MAX_DEPTH) {
            throw location.error("nested too deeply");
        }
        if (event instanceof AliasEvent) {
            YamlNode anchored = anchors.get(event.getAnchor());
            if (anchored == null) {
                throw location.error(
                        "not valid YAML: a value that starts with * names an anchor; put it in quotes if it is text");
            }
            return anchored.relocated(location, path);
        }
        String tag = event instanceof ScalarEvent scalar ? scalar.getTag() : ((CollectionStartEvent) event).getTag();
        if (tag != null && !tag.startsWith(Tag.PREFIX)) {
            throw location.error(path + ": a value that starts with ! is a YAML tag; put it in quotes");
        }
        YamlNode node;
        if (event instanceof ScalarEvent scalar) {
            boolean blank = tag == null && scalar.isPlain() && NULLS.contains(scalar.getValue());
            node = YamlNode.value(findings, location, path, blank ? null : scalar.getValue());
        } else if (event.is(Event.ID.SequenceStart)) {
            List<YamlNode> items = new ArrayList<>();
            while (events.next() instanceof NodeEvent item) {
                items.add(node(item, at(item.getStartMark()), path, depth + 1));
            }
            node = YamlNode.list(findings, location, path, items);
        } else {
            node = YamlNode.mapping(findings, location, path, entries(path, depth + 1));
        }
        if (event.getAnchor() != null) {
            anchors.put(event.getAnchor(), node);
        }
        return node;
    }

    private Map<String, YamlNode> entries(String path, int depth) {
        Map<String, YamlNode> entries = new LinkedHashMap<>();
        Map<String, YamlNode> merged = new HashMap<>();
        while (events.next() instanceof NodeEvent event) {
            Location location = at(event.getStartMark());
            String key = intern(node(event, location, path, depth).text());
            YamlNode value = node((NodeEvent) events.next(), location, intern(YamlNode.child(path, key)), depth);
            if (key.equals("<<")) {
                value.items().forEach(source -> source.entries().forEach(merged::putIfAbsent));
                continue;
            }
            YamlNode first = entries.putIfAbsent(key, value);
            if (first != null) {
                findings.add(location.error("the key '" + key + "' is given twice, first on line "
                        + first.location().line()));
            }
        }
        merged.forEach(entries::putIfAbsent);
        return entries;
    }

    /** Interns a key, because every item of a long list has the same keys. */
    private String intern(String name) {
        return names.computeIfAbsent(name, Function.identity());
    }

    private Location at(Mark mark) {
        return new Location(file, mark.getLine() + 1);
    }
}

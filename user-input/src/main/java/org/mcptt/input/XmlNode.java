package org.mcptt.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.ctc.wstx.api.WstxInputProperties;
import com.ctc.wstx.stax.WstxInputFactory;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.codehaus.stax2.XMLInputFactory2;

/** An element of an XML file, with its location for error messages. Names are local names. */
public record XmlNode(
        Location location,
        String namespace,
        String name,
        Map<String, String> attributes,
        String text,
        List<XmlNode> children) {
    private static final Pattern DECLARED = Pattern.compile("\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([^\"']+)");
    private static final XMLInputFactory INPUT = factory();

    /** Reads the file's root element. Throws {@link InputException} if the file is unreadable or malformed. */
    public static XmlNode read(Path path, Findings findings) {
        String file = path.toString();
        byte[] bytes = TextFile.bytes(path);
        String whole = TextFile.decode(file, bytes, charset(file, bytes), findings);
        String text = whole.stripLeading();
        if (text.isEmpty()) {
            throw new Location(file, 1).error("the file is empty");
        }
        int above = TextFile.lineAfter(whole.substring(0, whole.length() - text.length())) - 1;
        try {
            XMLStreamReader reader = INPUT.createXMLStreamReader(new StringReader(text));
            while (reader.next() != XMLStreamConstants.START_ELEMENT) {
                if (reader.getEventType() == XMLStreamConstants.DTD) {
                    throw new Location(file, above + reader.getLocation().getLineNumber())
                            .error("a DOCTYPE is not allowed");
                }
            }
            XmlNode root = element(reader, file, above);
            while (reader.hasNext()) {
                reader.next();
            }
            reader.close();
            return root;
        } catch (XMLStreamException e) {
            throw new Location(
                            file,
                            above
                                    + (e.getLocation() == null
                                            ? 1
                                            : e.getLocation().getLineNumber()))
                    .error("not well-formed XML: "
                            + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
        }
    }

    /** Returns all descendants with this name, in document order. */
    public List<XmlNode> all(String wanted) {
        List<XmlNode> found = new ArrayList<>();
        visit(element -> {
            if (element.name.equals(wanted)) {
                found.add(element);
            }
        });
        return found;
    }

    public Optional<XmlNode> child(String wanted) {
        return children.stream().filter(child -> child.name.equals(wanted)).findFirst();
    }

    /** Passes every descendant to the action, in document order. */
    public void visit(Consumer<XmlNode> action) {
        for (XmlNode child : children) {
            action.accept(child);
            child.visit(action);
        }
    }

    private static XMLInputFactory factory() {
        XMLInputFactory factory = new WstxInputFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory2.P_LAZY_PARSING, false);
        factory.setProperty(WstxInputProperties.P_MAX_ELEMENT_DEPTH, 64);
        return factory;
    }

    /**
     * Trusts the declared encoding only if it is a code page. Editors convert between Unicode encodings without
     * updating the declaration.
     */
    private static Charset charset(String file, byte[] bytes) {
        Matcher declared = DECLARED.matcher(new String(bytes, 0, Math.min(200, bytes.length), ISO_8859_1));
        if (!declared.lookingAt() || declared.group(1).toLowerCase(Locale.ROOT).startsWith("utf")) {
            return TextFile.charsetOf(bytes);
        }
        // Java maps these names to IBM's code pages, but the files come from Windows.
        String name = declared.group(1).replaceFirst("(?i)^cp(932|936|949|950)$", "ms$1");
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new Location(file, 1).error("unknown encoding '" + name + "'; save the file as UTF-8");
        }
    }

    private static XmlNode element(XMLStreamReader reader, String file, int above) throws XMLStreamException {
        Location location = new Location(file, above + reader.getLocation().getLineNumber());
        String namespace = Objects.toString(reader.getNamespaceURI(), "");
        String name = reader.getLocalName();
        Map<String, String> attributes = new HashMap<>();
        for (int i = 0; i < reader.getAttributeCount(); i++) {
            attributes.put(
                    reader.getAttributeLocalName(i), reader.getAttributeValue(i).strip());
        }
        StringBuilder text = new StringBuilder();
        List<XmlNode> children = new ArrayList<>();
        for (int event = reader.next(); event != XMLStreamConstants.END_ELEMENT; event = reader.next()) {
            if (event == XMLStreamConstants.START_ELEMENT) {
                children.add(element(reader, file, above));
            } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
                text.append(reader.getText());
            }
        }
        return new XmlNode(
                location, namespace, name, attributes, text.toString().strip(), children);
    }
}

package org.mcptt.sip.body;

import com.ctc.wstx.api.InvalidCharHandler;
import com.ctc.wstx.api.WstxOutputProperties;
import com.ctc.wstx.stax.WstxInputFactory;
import com.ctc.wstx.stax.WstxOutputFactory;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.XMLStreamWriter;
import org.codehaus.stax2.XMLInputFactory2;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;

/** Parses and writes the XML of all SIP bodies. It refuses DTDs and limits the nesting depth. */
final class Xml {
    private static final int MAX_DEPTH = 64;
    private static final XMLInputFactory INPUT = new WstxInputFactory();
    private static final XMLOutputFactory OUTPUT = new WstxOutputFactory();

    static {
        INPUT.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        INPUT.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        INPUT.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        INPUT.setProperty(XMLInputFactory2.P_LAZY_PARSING, false);
        OUTPUT.setProperty(WstxOutputProperties.P_USE_DOUBLE_QUOTES_IN_XML_DECL, true);
        OUTPUT.setProperty(
                WstxOutputProperties.P_OUTPUT_INVALID_CHAR_HANDLER, new InvalidCharHandler.ReplacingHandler('?'));
    }

    private Xml() {}

    /** Reads a document whose root must be {@code root}; {@code kind} names it in errors. */
    static XmlElement read(String kind, String root, byte[] octets) {
        int start = 0;
        while (start < octets.length && " \t\r\n".indexOf(octets[start]) >= 0) {
            start++;
        }
        try {
            XMLStreamReader reader =
                    INPUT.createXMLStreamReader(new ByteArrayInputStream(octets, start, octets.length - start));
            try {
                XmlElement document = readRoot(kind, reader);
                if (!document.name().equals(root)) {
                    throw new BadMessageException("the root of the " + kind + " XML is not " + root);
                }
                return document;
            } finally {
                reader.close();
            }
        } catch (XMLStreamException e) {
            // The parser's message is left out because it may quote the document, which may hold an access token.
            String place =
                    e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNumber();
            throw new BadMessageException("the " + kind + " XML is not well-formed" + place);
        }
    }

    private static XmlElement readRoot(String kind, XMLStreamReader reader) throws XMLStreamException {
        while (reader.next() != XMLStreamConstants.START_ELEMENT) {
            if (reader.getEventType() == XMLStreamConstants.DTD) {
                throw new BadMessageException("the " + kind + " XML has a DOCTYPE, which is not allowed");
            }
        }
        return readElement(kind, reader, 1);
    }

    private static XmlElement readElement(String kind, XMLStreamReader reader, int depth) throws XMLStreamException {
        if (depth > MAX_DEPTH) {
            throw new BadMessageException("the " + kind + " XML is nested deeper than " + MAX_DEPTH);
        }
        String name = local(reader.getLocalName());
        Map<String, String> attributes = new HashMap<>(4);
        for (int i = 0; i < reader.getAttributeCount(); i++) {
            attributes.put(
                    reader.getAttributeLocalName(i), reader.getAttributeValue(i).strip());
        }
        StringBuilder text = new StringBuilder();
        List<XmlElement> children = new ArrayList<>();
        for (int event = reader.next(); event != XMLStreamConstants.END_ELEMENT; event = reader.next()) {
            if (event == XMLStreamConstants.START_ELEMENT) {
                children.add(readElement(kind, reader, depth + 1));
            } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
                text.append(reader.getText());
            }
        }
        return new XmlElement(name, attributes, text.toString().strip(), children);
    }

    static boolean isTrue(String text) {
        return text.equalsIgnoreCase("true") || text.equals("1");
    }

    private static String local(String name) {
        return name.substring(name.indexOf(':') + 1);
    }

    /** Writes the document on one line, because some handsets cut a body part at its first empty line. */
    static Body write(Headers headers, String namespace, XmlElement root) {
        ByteArrayOutputStream out = new ByteArrayOutputStream(512);
        try {
            XMLStreamWriter writer = OUTPUT.createXMLStreamWriter(out, "UTF-8");
            writer.writeStartDocument("UTF-8", "1.0");
            writer.writeStartElement(root.name());
            writer.writeDefaultNamespace(namespace);
            writeContent(writer, root);
            writer.close();
        } catch (XMLStreamException e) {
            throw new IllegalStateException("cannot write " + root.name(), e);
        }
        return new Body(headers, out.toByteArray());
    }

    private static void writeContent(XMLStreamWriter writer, XmlElement element) throws XMLStreamException {
        for (Map.Entry<String, String> attribute : element.attributes().entrySet()) {
            writer.writeAttribute(attribute.getKey(), attribute.getValue());
        }
        if (!element.text().isEmpty()) {
            writer.writeCharacters(element.text());
        }
        for (XmlElement child : element.children()) {
            writer.writeStartElement(child.name());
            writeContent(writer, child);
        }
        writer.writeEndElement();
    }
}

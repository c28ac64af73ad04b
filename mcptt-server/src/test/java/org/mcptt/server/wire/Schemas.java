package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.StringReader;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.w3c.dom.ls.DOMImplementationLS;
import org.w3c.dom.ls.LSInput;
import org.xml.sax.SAXException;

/** Validates XML bodies against the standards' schemas, for tests tagged "reference". It reads only local files. */
final class Schemas {
    /** PIDF is skipped because MCPTT's tuple IDs violate its schema, and location and filters because we have no schema. */
    private static final String TYPE =
            "Content-Type: application/(?!pidf|simple-filter|vnd.3gpp.mcptt-location)\\S+\\+xml";

    private static final Pattern BODY = Pattern.compile("(?s)" + TYPE + "\r\n.*?\r\n(<.*?)(?:\r\n--|\\z)");

    private final Validator validator;

    Schemas() throws SAXException, ParserConfigurationException {
        DOMImplementationLS dom = (DOMImplementationLS)
                DocumentBuilderFactory.newInstance().newDocumentBuilder().getDOMImplementation();
        SchemaFactory factory = SchemaFactory.newInstance(XMLConstants.W3C_XML_SCHEMA_NS_URI);
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "file");
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
        // xml.xsd names a DTD that it does not need.
        factory.setResourceResolver((type, namespace, publicId, systemId, base) -> {
            LSInput empty = dom.createLSInput();
            empty.setCharacterStream(new StringReader(""));
            return type.equals(XMLConstants.XML_DTD_NS_URI) ? empty : null;
        });
        validator = factory.newSchema(Path.of(System.getProperty("mcptt.reference"), "schemas/all.xsd")
                        .toFile())
                .newValidator();
        validator.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "");
    }

    /** Checks the XML bodies of SIP messages, and returns them joined. */
    String assertValid(List<String> messages) {
        List<String> bodies = messages.stream()
                .flatMap(message -> BODY.matcher(message).results())
                .map(match -> match.group(1))
                .toList();
        assertThat(bodies).hasSize((int) Pattern.compile(TYPE)
                .matcher(String.join("", messages))
                .results()
                .count());
        for (String body : bodies) {
            assertThatCode(() -> validator.validate(new StreamSource(new StringReader(body))))
                    .as(body)
                    .doesNotThrowAnyException();
        }
        return String.join("\n", bodies);
    }
}

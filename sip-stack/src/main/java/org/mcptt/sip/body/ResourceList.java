package org.mcptt.sip.body;

import java.util.List;
import java.util.Map;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;

/**
 * The resource-lists body, which names the called users (RFC 5366). Nested lists are flattened, and an entry without a
 * URI becomes an empty string.
 */
public record ResourceList(List<String> entries) {
    public static final String MEDIA_TYPE = "application/resource-lists+xml";

    public static final int MOST_ENTRIES = 100;

    public ResourceList {
        entries = List.copyOf(entries);
    }

    static ResourceList parse(byte[] octets) {
        return new ResourceList(Xml.read("resource-lists", "resource-lists", octets).descendants("entry").stream()
                .map(entry -> entry.attributes().getOrDefault("uri", ""))
                .toList());
    }

    public Body toBody() {
        List<XmlElement> list = entries.stream()
                .map(uri -> XmlElement.parent("entry", Map.of("uri", uri), List.of()))
                .toList();
        return Xml.write(
                Headers.of("Content-Type", MEDIA_TYPE, "Content-Disposition", "recipient-list"),
                "urn:ietf:params:xml:ns:resource-lists",
                XmlElement.parent("resource-lists", Map.of(), List.of(XmlElement.parent("list", Map.of(), list))));
    }
}

package org.mcptt.sip.body;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;

/**
 * The mcptt-info body (TS 24.379 annex F.1). Elements are read by name, in any order, wrapped or not, and written in the
 * schema's order and form.
 *
 * @param encrypted whether an element that we know came encrypted, and so is not among the values
 */
public record McpttInfo(Map<Element, String> values, boolean encrypted) {
    public static final String MEDIA_TYPE = "application/vnd.3gpp.mcptt-info+xml";
    public static final McpttInfo EMPTY = new McpttInfo(Map.of(), false);

    /** In the schema's order. */
    public enum Element {
        ACCESS_TOKEN("mcptt-access-token", "mcpttString", false),
        SESSION_TYPE("session-type", null, false),
        REQUEST_URI("mcptt-request-uri", "mcpttURI", false),
        CALLING_USER_ID("mcptt-calling-user-id", "mcpttURI", false),
        CALLED_PARTY_ID("mcptt-called-party-id", "mcpttURI", false),
        EMERGENCY_IND("emergency-ind", "mcpttBoolean", false),
        ALERT_IND("alert-ind", "mcpttBoolean", false),
        CLIENT_ID("mcptt-client-id", "mcpttString", false),
        MULTIPLE_DEVICES_IND("multiple-devices-ind", "mcpttBoolean", true),
        RELEASE_REASON("release-reason", null, true);

        private final String tag;
        private final @Nullable String wrapper;
        private final boolean extension;

        Element(String tag, @Nullable String wrapper, boolean extension) {
            this.tag = tag;
            this.wrapper = wrapper;
            this.extension = extension;
        }

        private XmlElement write(String value) {
            return wrapper == null
                    ? XmlElement.leaf(tag, value)
                    : XmlElement.parent(tag, Map.of("type", "Normal"), List.of(XmlElement.leaf(wrapper, value)));
        }
    }

    public McpttInfo {
        values = Map.copyOf(values);
    }

    static McpttInfo parse(byte[] octets) {
        XmlElement root = Xml.read("mcptt-info", "mcpttinfo", octets);
        Map<Element, String> values = new EnumMap<>(Element.class);
        boolean encrypted = false;
        for (Element element : Element.values()) {
            for (XmlElement found : root.descendants(element.tag)) {
                String value = found.children().isEmpty()
                        ? found.text()
                        : found.children().get(0).text();
                if ("Encrypted".equalsIgnoreCase(found.attributes().get("type"))) {
                    encrypted = true;
                } else if (!value.isEmpty()) {
                    values.putIfAbsent(element, value);
                }
            }
        }
        return new McpttInfo(values, encrypted);
    }

    public Optional<String> get(Element element) {
        return Optional.ofNullable(values.get(element));
    }

    /** Whether a boolean element is there and true. */
    public boolean isSet(Element element) {
        return get(element)
                .filter(value -> value.equalsIgnoreCase("true") || value.equals("1"))
                .isPresent();
    }

    public McpttInfo with(Element element, String value) {
        Map<Element, String> changed = new HashMap<>(values);
        changed.put(element, value);
        return new McpttInfo(changed, encrypted);
    }

    public Body toBody() {
        List<XmlElement> parameters = new ArrayList<>();
        List<XmlElement> extensions = new ArrayList<>();
        for (Element element : Element.values()) {
            get(element).ifPresent(value -> (element.extension ? extensions : parameters).add(element.write(value)));
        }
        if (!extensions.isEmpty()) {
            parameters.add(XmlElement.parent("anyExt", Map.of(), extensions));
        }
        return Xml.write(
                Headers.of("Content-Type", MEDIA_TYPE),
                "urn:3gpp:ns:mcpttInfo:1.0",
                XmlElement.parent(
                        "mcpttinfo", Map.of(), List.of(XmlElement.parent("mcptt-Params", Map.of(), parameters))));
    }

    /** Names only: a value may be a token. */
    @Override
    public String toString() {
        return "McpttInfo" + new TreeSet<>(values.keySet());
    }
}

package org.mcptt.sip.body;

import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.Uri;

/**
 * The mcptt-info body (TS 24.379 annex F.1). Elements are read by name, in any order, with or without their wrapper
 * element. They are written in the schema's order and form.
 *
 * @param encrypted whether a known element was encrypted, and is therefore missing from the values
 */
public record McpttInfo(Map<Element, String> values, boolean encrypted) {
    public static final String MEDIA_TYPE = "application/vnd.3gpp.mcptt-info+xml";
    public static final McpttInfo EMPTY = new McpttInfo(Map.of(), false);

    /** The media type of the location body that goes with an emergency alert. */
    public static final String LOCATION_MEDIA_TYPE = "application/vnd.3gpp.mcptt-location-info+xml";

    /** The Info-Package that carries this body. */
    public static final String INFO_PACKAGE = "g.3gpp.mcptt-info";

    /** The way in which an element's value is written in the XML. */
    private enum Form {
        PLAIN,
        URI,
        STRING,
        BOOLEAN,
        /** A list of URIs, held as one string with spaces between them. */
        LIST
    }

    /** The known elements, in the schema's order. Those after {@link #CLIENT_ID} go in {@code anyExt}. */
    public enum Element {
        ACCESS_TOKEN("mcptt-access-token", Form.STRING),
        SESSION_TYPE("session-type", Form.PLAIN),
        REQUEST_URI("mcptt-request-uri", Form.URI),
        CALLING_USER_ID("mcptt-calling-user-id", Form.URI),
        CALLED_PARTY_ID("mcptt-called-party-id", Form.URI),
        EMERGENCY_IND("emergency-ind", Form.BOOLEAN),
        ALERT_IND("alert-ind", Form.BOOLEAN),
        IMMINENT_PERIL_IND("imminentperil-ind", Form.BOOLEAN),
        CLIENT_ID("mcptt-client-id", Form.STRING),
        MULTIPLE_DEVICES_IND("multiple-devices-ind", Form.BOOLEAN),
        RELEASE_REASON("release-reason", Form.PLAIN),
        REQUEST_TYPE("request-type", Form.PLAIN),
        RESPONSE_TYPE("response-type", Form.PLAIN),
        FUNCTIONAL_ALIAS("functional-alias-URI", Form.URI),
        CALLED_FUNCTIONAL_ALIAS("called-functional-alias-URI", Form.URI),
        CALL_TO_FUNCTIONAL_ALIAS_IND("call-to-functional-alias-ind", Form.PLAIN),
        CALL_TRANSFER_IND("call-transfer-ind", Form.PLAIN),
        TRANSFER_ANNOUNCED_IND("transfer-announced-ind", Form.PLAIN),
        REPLACES("replaces-header-value", Form.PLAIN),
        TRANSFER_OUTCOME("transfer-call-outcome", Form.PLAIN),
        CALL_FORWARDING_IND("call-forwarding-ind", Form.PLAIN),
        FORWARDING_REASON("forwarding-reason", Form.PLAIN),
        FORWARDED_BY("forwarded-by-mcptt-id", Form.PLAIN),
        FORWARDED_BY_ALIAS("forwarded-by-functional-alias", Form.PLAIN),
        FORWARDING_TARGET_ORIGINAL("forwarding-target-orig-id", Form.PLAIN),
        FORWARDING_TARGET("forwarding-target-id", Form.PLAIN),
        FORWARDING_TARGET_IS_ALIAS("forwarding-target-is-functional-alias", Form.PLAIN),
        FORWARDING_SEQUENCE_NUMBER("forwarding-sequence-number", Form.PLAIN),
        FORWARDING_IMMEDIATE_LIST("forwarding-immediate-list", Form.LIST),
        FORWARDING_OTHER_LIST("forwarding-other-list", Form.LIST),
        FORWARDING_OUTCOME("forwarding-call-outcome", Form.PLAIN),
        // These three names are borrowed from TS 24.484, for a user's own forwarding settings.
        SETTING_CONDITION("call-forwarding-condition", Form.PLAIN),
        SETTING_TARGET("call-forwarding-target", Form.PLAIN),
        SETTING_TIMEOUT("call-forwarding-no-answer-timeout", Form.PLAIN),
        URGENCY("urgency-ind", Form.PLAIN),
        TIME_OF_REQUEST("time-of-request", Form.PLAIN),
        NOTIFY_REMOTE_USER("notify-remote-user", Form.PLAIN),
        REMOTE_CALL_OUTCOME("remotely-initiated-call-outcome", Form.PLAIN),
        REMOTE_CALL_PRIORITY("ric-app-level-priority", Form.PLAIN),
        REMOTE_CALL_COMMENCEMENT_MODE("ric-commencement-mode", Form.PLAIN);

        private static final Map<String, Element> BY_TAG =
                Arrays.stream(values()).collect(Collectors.toMap(Element::toString, element -> element));

        private final String tag;
        private final Form form;

        Element(String tag, Form form) {
            this.tag = tag;
            this.form = form;
        }

        private String read(XmlElement found) {
            if (form == Form.LIST) {
                return found.descendants("uri-entry").stream()
                        .flatMap(entry -> words(entry.text()))
                        .collect(Collectors.joining(" "));
            }
            return found.children().isEmpty()
                    ? found.text()
                    : found.children().get(0).text();
        }

        private XmlElement write(String value) {
            return switch (form) {
                case PLAIN -> XmlElement.leaf(tag, value);
                case URI -> wrapped("mcpttURI", value);
                case STRING -> wrapped("mcpttString", value);
                case BOOLEAN -> wrapped("mcpttBoolean", value);
                case LIST ->
                    XmlElement.parent(
                            tag,
                            Map.of(),
                            words(value)
                                    .map(uri -> XmlElement.parent(
                                            "entry", Map.of(), List.of(XmlElement.leaf("uri-entry", uri))))
                                    .toList());
            };
        }

        private static Stream<String> words(String text) {
            return Stream.of(text.split("\\p{javaWhitespace}+")).filter(word -> !word.isEmpty());
        }

        private XmlElement wrapped(String wrapper, String value) {
            return XmlElement.parent(tag, Map.of("type", "Normal"), List.of(XmlElement.leaf(wrapper, value)));
        }

        /** Returns the element's name in the schema. */
        @Override
        public String toString() {
            return tag;
        }
    }

    public McpttInfo {
        values = Map.copyOf(values);
    }

    static McpttInfo parse(byte[] octets) {
        Map<Element, String> values = new EnumMap<>(Element.class);
        boolean encrypted = collect(Xml.read("mcptt-info", "mcpttinfo", octets), values);
        return new McpttInfo(values, encrypted);
    }

    private static boolean collect(XmlElement parent, Map<Element, String> values) {
        boolean encrypted = false;
        for (XmlElement found : parent.children()) {
            Element element = Element.BY_TAG.get(found.name());
            if (element == null) {
                encrypted |= collect(found, values);
            } else if ("Encrypted".equalsIgnoreCase(found.attributes().get("type"))) {
                encrypted = true;
            } else if (!element.read(found).isEmpty()) {
                values.putIfAbsent(element, element.read(found));
            }
        }
        return encrypted;
    }

    public Optional<String> get(Element element) {
        return Optional.ofNullable(values.get(element));
    }

    /** Returns the URI in an element, normalised by {@link Uri#addressOfRecord}, or empty if it holds none. */
    public Optional<String> identity(Element element) {
        return get(element).flatMap(Uri::tryParse).map(Uri::addressOfRecord);
    }

    /** Returns whether a boolean element is present and true. */
    public boolean isSet(Element element) {
        return get(element).filter(Xml::isTrue).isPresent();
    }

    /** Returns a copy with the element set. An empty value removes the element. */
    public McpttInfo with(Element element, String value) {
        return with(new McpttInfo(Map.of(element, value), false));
    }

    public McpttInfo with(Element element, boolean value) {
        return with(element, String.valueOf(value));
    }

    public McpttInfo with(McpttInfo more) {
        Map<Element, String> changed = new HashMap<>(values);
        changed.putAll(more.values);
        changed.values().removeIf(String::isEmpty);
        return new McpttInfo(changed, encrypted);
    }

    /** Returns a copy that has only these elements. */
    public McpttInfo only(Element... kept) {
        Map<Element, String> changed = new HashMap<>(values);
        changed.keySet().retainAll(List.of(kept));
        return new McpttInfo(changed, encrypted);
    }

    public Body toBody() {
        List<XmlElement> parameters = new ArrayList<>();
        List<XmlElement> extensions = new ArrayList<>();
        new TreeMap<>(values)
                .forEach((element, value) ->
                        (element.compareTo(Element.CLIENT_ID) > 0 ? extensions : parameters).add(element.write(value)));
        if (!extensions.isEmpty()) {
            parameters.add(XmlElement.parent("anyExt", Map.of(), extensions));
        }
        return Xml.write(
                Headers.of("Content-Type", MEDIA_TYPE),
                "urn:3gpp:ns:mcpttInfo:1.0",
                XmlElement.parent(
                        "mcpttinfo", Map.of(), List.of(XmlElement.parent("mcptt-Params", Map.of(), parameters))));
    }

    /** Lists only the element names, because a value may be an access token. */
    @Override
    public String toString() {
        return "McpttInfo" + new TreeSet<>(values.keySet());
    }
}

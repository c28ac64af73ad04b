package org.mcptt.sip.body;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;

/**
 * A PIDF document about functional aliases (TS 24.379 9A.3.1).
 *
 * @param entity either a user, and then each tuple is one of its clients, or an alias, and then each tuple is one of
 * its holders
 * @param requestId the value of {@code p-id-fa}; may be empty
 */
public record AliasPresence(String entity, List<Entry> entries, boolean takeOver, String requestId) {
    public static final String EVENT = "presence";
    public static final String MEDIA_TYPE = "application/pidf+xml";
    public static final String ACTIVATED = "activated";
    public static final String TAKE_OVER_POSSIBLE = "take-over-possible";

    /** The {@code request-type} that distinguishes a subscription to aliases from one to group affiliations. */
    public static final String REQUEST_TYPE = "functional-alias-status-determination";

    /** The only Expires value, besides 0, that a publication may have. */
    public static final long FOR_EVER = 4294967295L;

    static final String PIDF_NAMESPACE = "urn:ietf:params:xml:ns:pidf";
    static final String NAMESPACE = "urn:3gpp:ns:mcpttPresInfoFA:1.0";

    /** One alias in one tuple. In a request, the status and the expiry are empty. */
    public record Entry(String tuple, String alias, String status, String expires) {}

    public AliasPresence {
        entries = List.copyOf(entries);
    }

    /** Returns empty if the document is about something else, such as group affiliation. */
    static Optional<AliasPresence> parse(byte[] octets) {
        XmlElement root = Xml.read("PIDF", EVENT, octets);
        List<Entry> entries = root.descendants("tuple").stream()
                .flatMap(tuple -> tuple.descendants("functionalAlias").stream()
                        .map(alias -> new Entry(
                                attribute(tuple, "id"),
                                attribute(alias, "functionalAliasID"),
                                attribute(alias, "status"),
                                attribute(alias, "expires"))))
                .toList();
        Optional<String> requestId =
                root.descendants("p-id-fa").stream().map(XmlElement::text).findFirst();
        boolean declared = root.attributes().containsValue(NAMESPACE)
                && root.descendants("affiliation").isEmpty()
                && root.descendants("p-id").isEmpty();
        if (entries.isEmpty() && requestId.isEmpty() && !declared) {
            return Optional.empty();
        }
        boolean takeOver = root.descendants("take-over").stream().anyMatch(flag -> Xml.isTrue(flag.text()));
        return Optional.of(new AliasPresence(attribute(root, "entity"), entries, takeOver, requestId.orElse("")));
    }

    private static String attribute(XmlElement element, String name) {
        return element.attributes().getOrDefault(name, "");
    }

    public Body toBody() {
        Map<String, List<XmlElement>> tuples = new LinkedHashMap<>();
        for (Entry entry : entries) {
            Map<String, String> attributes = new TreeMap<>(
                    Map.of("functionalAliasID", entry.alias(), "status", entry.status(), "expires", entry.expires()));
            attributes.values().removeIf(String::isEmpty);
            tuples.computeIfAbsent(entry.tuple(), id -> new ArrayList<>())
                    .add(XmlElement.parent("fa:functionalAlias", attributes, List.of()));
        }
        List<XmlElement> children = new ArrayList<>();
        tuples.forEach((id, status) -> {
            if (takeOver) {
                status.add(XmlElement.leaf("fa:take-over", "true"));
            }
            children.add(XmlElement.parent(
                    "tuple", Map.of("id", id), List.of(XmlElement.parent("status", Map.of(), status))));
        });
        if (!requestId.isEmpty()) {
            children.add(XmlElement.leaf("fa:p-id-fa", requestId));
        }
        return Xml.write(
                Headers.of("Content-Type", MEDIA_TYPE),
                PIDF_NAMESPACE,
                XmlElement.parent(EVENT, new TreeMap<>(Map.of("xmlns:fa", NAMESPACE, "entity", entity)), children));
    }
}

package org.mcptt.sip.body;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;

/**
 * The filter (RFC 4661) in a server's SUBSCRIBE to the owner of a functional alias (TS 24.379 9A.3.2).
 *
 * @param id the alias, to ask for all its holders, or an MCPTT ID, to ask only whether that user holds it
 */
public record AliasFilter(String id) {
    public static final String MEDIA_TYPE = "application/simple-filter+xml";

    private static final String ROOT = "filter-set";
    private static final Pattern TUPLE = Pattern.compile("tuple\\[\\s*@id\\s*=\\s*(?:\"([^\"]+)\"|'([^']+)')\\s*]");

    /** Returns empty if the filter selects no tuple by its ID. */
    static Optional<AliasFilter> parse(byte[] octets) {
        return Xml.read("simple-filter", ROOT, octets).descendants("include").stream()
                .map(include -> TUPLE.matcher(include.text()))
                .filter(Matcher::find)
                .findFirst()
                .map(tuple -> new AliasFilter(tuple.group(1) == null ? tuple.group(2) : tuple.group(1)));
    }

    public Body toBody() {
        XmlElement bindings = XmlElement.parent(
                "ns-bindings",
                Map.of(),
                List.of(
                        binding("pidf", AliasPresence.PIDF_NAMESPACE),
                        binding("mcpttPIFA10", AliasPresence.NAMESPACE)));
        XmlElement include = XmlElement.leaf("include", "//pidf:presence/pidf:tuple[@id=\"" + id + "\"]");
        XmlElement filter = XmlElement.parent(
                "filter", Map.of("id", "1"), List.of(XmlElement.parent("what", Map.of(), List.of(include))));
        return Xml.write(
                Headers.of("Content-Type", MEDIA_TYPE),
                "urn:ietf:params:xml:ns:simple-filter",
                XmlElement.parent(ROOT, Map.of(), List.of(bindings, filter)));
    }

    private static XmlElement binding(String prefix, String urn) {
        return XmlElement.parent("ns-binding", new TreeMap<>(Map.of("prefix", prefix, "urn", urn)), List.of());
    }
}

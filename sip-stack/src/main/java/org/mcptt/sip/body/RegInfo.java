package org.mcptt.sip.body;

import java.util.List;
import java.util.Optional;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.NameAddress;
import org.mcptt.sip.message.Parameters;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.message.Uri;

/**
 * The body of the reg event (RFC 3680 5), in which a registrar reports the contacts of addresses of record.
 *
 * @param version the number of this document within its subscription
 * @param full whether it lists all contacts, and not only those that have changed
 */
public record RegInfo(long version, boolean full, List<Registration> registrations) {
    public static final String EVENT = "reg";
    public static final String MEDIA_TYPE = "application/reginfo+xml";

    /** One address of record. It is {@code active} while it has any contact. */
    public record Registration(Uri aor, boolean active, List<Contact> contacts) {}

    /**
     * One contact.
     *
     * @param address its URI, with the parameters of its Contact header that the registrar reports
     * @param expires the seconds that it has left, if the registrar reports them
     */
    public record Contact(NameAddress address, boolean active, Optional<Long> expires) {}

    public RegInfo {
        registrations = List.copyOf(registrations);
    }

    /** Returns the document among these bodies, if any. Throws {@link BadMessageException} if it is malformed. */
    public static Optional<RegInfo> in(Bodies bodies) {
        return bodies.all(MEDIA_TYPE).stream().findFirst().map(body -> parse(body.octets()));
    }

    private static RegInfo parse(byte[] octets) {
        XmlElement root = Xml.read("reginfo", "reginfo", octets);
        return new RegInfo(
                Syntax.seconds("the version of reginfo", attribute(root, "version")),
                state(root, "full", "partial").equals("full"),
                root.descendants("registration").stream()
                        .map(RegInfo::registration)
                        .toList());
    }

    private static Registration registration(XmlElement element) {
        return new Registration(
                uri(attribute(element, "aor"), "the aor of a registration"),
                state(element, "init", "active", "terminated").equals("active"),
                element.descendants("contact").stream().map(RegInfo::contact).toList());
    }

    private static Contact contact(XmlElement element) {
        String uri = element.descendants("uri").stream()
                .findFirst()
                .map(XmlElement::text)
                .orElse("");
        List<String> parameters = element.descendants("unknown-param").stream()
                .map(one -> attribute(one, "name") + (one.text().isEmpty() ? "" : "=" + one.text()))
                .toList();
        return new Contact(
                new NameAddress(uri(uri, "the uri of a contact"), new Parameters(parameters)),
                state(element, "active", "terminated").equals("active"),
                Optional.ofNullable(element.attributes().get("expires"))
                        .map(value -> Syntax.seconds("the expires of a contact in reginfo", value)));
    }

    private static Uri uri(String text, String what) {
        return Uri.tryParse(text).orElseThrow(() -> new BadMessageException(what + " in reginfo is not a URI"));
    }

    private static String state(XmlElement element, String... allowed) {
        String state = attribute(element, "state");
        if (!List.of(allowed).contains(state)) {
            throw new BadMessageException(
                    "the state of a " + element.name() + " is not one of " + String.join(", ", allowed));
        }
        return state;
    }

    private static String attribute(XmlElement element, String name) {
        String value = element.attributes().get(name);
        if (value == null) {
            throw new BadMessageException("a " + element.name() + " element has no " + name + " attribute");
        }
        return value;
    }
}

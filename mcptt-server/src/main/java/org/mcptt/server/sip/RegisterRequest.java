package org.mcptt.server.sip;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.identity.registry.ContactChange;
import org.mcptt.server.identity.registry.Registration;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.RegInfo;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Mcptt;
import org.mcptt.sip.message.MessageParser;
import org.mcptt.sip.message.NameAddress;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;

/**
 * The content of a REGISTER, whether a device sent it (RFC 3261 10.3) or the core did (TS 24.229 5.4.1.7).
 *
 * @param associated the implicit registration set; empty if the request does not give it
 * @param offersRegEvent whether the core says that it serves the reg event
 */
record RegisterRequest(ContactChange change, Optional<String> token, List<Uri> associated, boolean offersRegEvent) {
    private static final long DEFAULT_EXPIRES_SECONDS = 3600;

    /** Comparing contacts takes quadratic time, on a thread that also relays speech. */
    private static final int MAX_CONTACTS = 32;

    private static final List<String> SERVICE_TAGS =
            List.of("+g.3gpp.icsi-ref", "+g.3gpp.iari-ref", "+g.3gpp.mcdata", "+g.3gpp.mcvideo", "+g.3gpp.smsip");
    private static final Pattern BEFORE_URI = Pattern.compile(",\\s*(?=(?i:sips?|tel):)");
    private static final Pattern QVALUE = Pattern.compile("[01](\\.\\d{0,3})?");

    /** What all contacts of one REGISTER have in common. */
    private record Common(
            String callId, long sequence, @Nullable Flow flow, List<String> path, boolean hasToken) {}

    static RegisterRequest direct(SipRequest request, Link source, Instant now) {
        McpttInfo info = Requests.plainInfo(Bodies.of(request));
        List<String> values = request.headers().items("Contact");
        long sequence = request.cseq().number();
        List<Registration> contacts;
        if (values.contains("*")) {
            if (values.size() > 1 || request.expires().orElse(DEFAULT_EXPIRES_SECONDS) != 0) {
                throw new BadMessageException("Contact: * must stand alone, with Expires: 0");
            }
            contacts = List.of(Registration.opaque(request.callId(), sequence, now));
        } else {
            List<String> path = List.copyOf(request.headers().items("Path"));
            path.forEach(entry -> sipAddress("Path", entry));
            contacts = registrations(
                    values.stream().map(value -> sipAddress("Contact", value)).toList(),
                    new Common(request.callId(), sequence, flowOf(request, source, path, values), path, hasToken(info)),
                    contact -> seconds(request, Optional.of(contact)),
                    now);
        }
        return of(ContactChange.Kind.REGISTER, contacts, info, List.of(), now);
    }

    /**
     * Returns the flow back to the sender. A proxy that adds no Path has not asked to stay on the route (RFC 3327), so the
     * device behind it is reached at its Contact.
     */
    private static Flow flowOf(SipRequest request, Link source, List<String> path, List<String> contacts) {
        return path.isEmpty()
                        && !contacts.isEmpty()
                        && request.headers().items("Via").size() > 1
                ? Flow.through(Hop.of(sipAddress("Contact", contacts.get(0)).uri()))
                : Flow.back(request, source);
    }

    /** Reads a third-party REGISTER, whose body may hold the device's REGISTER, the 200 to it, or both. */
    static RegisterRequest thirdParty(SipRequest request, Instant now) {
        List<SipMessage> embedded = Bodies.of(request).all("message/sip").stream()
                .flatMap(part -> MessageParser.parse(part.octets()).stream())
                .map(MessageParser.Parsed::message)
                .toList();
        Optional<SipMessage> register = embedded.stream()
                .filter(message ->
                        message instanceof SipRequest inner && inner.method().equals("REGISTER"))
                .findFirst();
        Optional<SipMessage> success = embedded.stream()
                .filter(message -> message instanceof SipResponse response && response.isSuccess())
                .findFirst();
        List<SipMessage> fromCore =
                Stream.concat(Stream.of(request), success.stream()).toList();
        McpttInfo info = Requests.plainInfo(Bodies.of(register.orElse(request)));
        long seconds = seconds(request, request.contact());

        List<Registration> named = register.map(inner -> requested(request, inner, success, hasToken(info), now))
                .orElse(List.of());
        if (!named.isEmpty()) {
            return of(ContactChange.Kind.THIRD_PARTY_REGISTER, named, info, fromCore, now);
        }
        if (register.isEmpty()
                && success.isPresent()
                && !contactsOf(success.get()).isEmpty()) {
            // The 200 lists all contacts (RFC 3261 10.3 step 8), unless the core uses it to name those that it removed.
            List<Registration> listed = reported(
                    contactsOf(success.get()), contact -> expiresOf(contact).orElse(seconds), now);
            boolean removals = listed.stream().anyMatch(contact -> contact.hasExpired(now));
            ContactChange.Kind kind = removals ? ContactChange.Kind.PARTIAL_STATE : ContactChange.Kind.FULL_STATE;
            return of(kind, listed, info, fromCore, now);
        }
        Registration all = register.flatMap(inner -> inner.header("Call-ID"))
                .map(callId -> Registration.opaque(callId, now.plusSeconds(seconds)))
                .orElseGet(() ->
                        Registration.opaque(request.callId(), request.cseq().number(), now.plusSeconds(seconds)));
        return of(ContactChange.Kind.THIRD_PARTY_REGISTER, List.of(all), info, fromCore, now);
    }

    /** Returns the registrations for contacts that the core lists, each of which lasts for the given seconds. */
    static List<Registration> reported(List<NameAddress> contacts, ToLongFunction<NameAddress> seconds, Instant now) {
        return registrations(contacts, new Common("", 0, null, List.of(), false), seconds, now);
    }

    /** Returns the lifetime that a REGISTER asks for one of its contacts. */
    static long seconds(SipRequest request, Optional<NameAddress> contact) {
        return contact.flatMap(address -> address.parameters().get("expires"))
                .map(value -> Syntax.seconds("the expires parameter", value))
                .or(request::expires)
                .orElse(DEFAULT_EXPIRES_SECONDS);
    }

    private static RegisterRequest of(
            ContactChange.Kind kind,
            List<Registration> contacts,
            McpttInfo info,
            List<SipMessage> fromCore,
            Instant now) {
        ContactChange change = new ContactChange(
                kind, contacts, info.get(McpttInfo.Element.CLIENT_ID).orElse(""));
        return new RegisterRequest(
                change,
                // A device may always deregister, even with an expired access token.
                info.get(McpttInfo.Element.ACCESS_TOKEN).filter(any -> !change.registersNothing(now)),
                fromCore.stream().flatMap(RegisterRequest::associatedUris).toList(),
                fromCore.stream().anyMatch(message -> message.headers().lists("Allow-Events", RegInfo.EVENT)));
    }

    /**
     * Returns the contacts of the device's embedded REGISTER. The core's Expires is about the identity, so only the
     * embedded request shows which contacts were removed.
     */
    private static List<Registration> requested(
            SipRequest outer, SipMessage inner, Optional<SipMessage> success, boolean hasToken, Instant now) {
        String callId = inner.header("Call-ID").orElse(outer.callId());
        if (inner.headers().items("Contact").contains("*")) {
            return List.of(Registration.opaque(callId, now));
        }
        List<NameAddress> contacts = contactsOf(inner);
        List<NameAddress> granted = success.map(RegisterRequest::contactsOf).orElse(List.of());
        long core = seconds(outer, outer.contact());
        ToLongFunction<NameAddress> asked = contact -> expiresOf(contact)
                .or(() -> inner.header("Expires").flatMap(RegisterRequest::number))
                .orElse(core > 0 ? core : DEFAULT_EXPIRES_SECONDS);
        if (core == 0 && contacts.stream().allMatch(contact -> asked.applyAsLong(contact) > 0)) {
            // The core has ended the registration itself, and encloses the request that began it.
            return registrations(contacts, new Common(callId, 0, null, List.of(), hasToken), contact -> 0, now);
        }
        long sequence = inner.header("CSeq")
                .flatMap(value -> number(value.split("\\s", 2)[0]))
                .orElse(0L);
        ToLongFunction<NameAddress> lifetime = contact -> {
            long wanted = asked.applyAsLong(contact);
            long byCore = core == 0 ? wanted : contacts.size() == 1 ? core : Math.min(core, wanted);
            return wanted == 0
                    ? 0
                    : granted.stream()
                            .filter(listed -> listed.uri().isEquivalentTo(contact.uri()))
                            .flatMap(listed -> expiresOf(listed).stream())
                            .max(Comparator.naturalOrder())
                            .orElse(byCore);
        };
        return registrations(contacts, new Common(callId, sequence, null, List.of(), hasToken), lifetime, now);
    }

    private static List<Registration> registrations(
            List<NameAddress> contacts, Common common, ToLongFunction<NameAddress> seconds, Instant now) {
        requireFew(contacts);
        boolean anyTagged =
                contacts.stream().anyMatch(contact -> Mcptt.isTagged(contact) && seconds.applyAsLong(contact) > 0);
        return contacts.stream()
                .sorted(Comparator.comparingDouble(RegisterRequest::preference))
                .map(contact -> new Registration(
                        contact.uri().text(),
                        contact.parameters().get("+sip.instance").orElse(""),
                        Mcptt.isTagged(contact),
                        common.callId(),
                        common.flow(),
                        common.path(),
                        now.plusSeconds(seconds.applyAsLong(contact)),
                        common.sequence(),
                        // An MCPTT access token shows that a contact is for MCPTT, if no other one has the tags.
                        !Mcptt.isTagged(contact) && (anyTagged || (namesService(contact) && !common.hasToken())),
                        ""))
                .toList();
    }

    private static boolean namesService(NameAddress contact) {
        return contact.parameters().items().stream()
                .map(item -> item.toLowerCase(Locale.ROOT))
                .anyMatch(item -> SERVICE_TAGS.stream().anyMatch(item::startsWith));
    }

    private static double preference(NameAddress contact) {
        return contact.parameters()
                .get("q")
                .filter(QVALUE.asMatchPredicate())
                .map(Double::parseDouble)
                .orElse(1.0);
    }

    /** Skips what is unreadable. Kamailio puts all URIs in one pair of brackets, so those are split too. */
    private static Stream<Uri> associatedUris(SipMessage message) {
        return message.headers().items("P-Associated-URI").stream()
                .flatMap(item -> {
                    int open = item.lastIndexOf('<');
                    int close = item.indexOf('>', open + 1);
                    return BEFORE_URI.splitAsStream(item.substring(open + 1, close < 0 ? item.length() : close));
                })
                .limit(MAX_CONTACTS)
                .flatMap(text -> Uri.tryParse(text.strip()).stream())
                .filter(uri -> uri.isSip() || uri.scheme().equals("tel"));
    }

    private static List<NameAddress> contactsOf(SipMessage embedded) {
        return requireFew(embedded.headers().items("Contact").stream()
                .flatMap(value -> NameAddress.tryParse(value).stream())
                .filter(contact -> contact.uri().isSip())
                .toList());
    }

    private static List<NameAddress> requireFew(List<NameAddress> contacts) {
        if (contacts.size() > MAX_CONTACTS) {
            throw new BadMessageException("there are more than " + MAX_CONTACTS + " contacts");
        }
        return contacts;
    }

    private static Optional<Long> expiresOf(NameAddress contact) {
        return contact.parameters().get("expires").flatMap(RegisterRequest::number);
    }

    private static Optional<Long> number(String text) {
        return Optional.of(text).filter(Syntax::isDigits).map(digits -> Syntax.seconds("a number", digits));
    }

    private static boolean hasToken(McpttInfo info) {
        return info.get(McpttInfo.Element.ACCESS_TOKEN).isPresent();
    }

    private static NameAddress sipAddress(String header, String value) {
        return NameAddress.tryParse(value)
                .filter(address -> address.uri().isSip())
                .orElseThrow(() -> new BadMessageException(header + " holds no SIP URI"));
    }
}

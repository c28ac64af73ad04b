package org.mcptt.server.sip;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.identity.registry.Registrar;
import org.mcptt.server.identity.registry.Registration;
import org.mcptt.server.identity.registry.RegistrationRecord;
import org.mcptt.server.identity.trust.Authoriser;
import org.mcptt.server.identity.trust.RequestOrigin;
import org.mcptt.server.identity.trust.TrustPolicy;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.Mcptt;
import org.mcptt.sip.message.MessageParser;
import org.mcptt.sip.message.NameAddress;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transport.Flow;

/**
 * Handles a REGISTER: either a third-party REGISTER from the IMS core (TS 24.379 7.3.2), or one that a device sends
 * directly (RFC 3261 10.3). It runs service authorisation and updates the registrar.
 */
public final class RegisterHandler implements Consumer<ServerTransaction> {
    private static final long DEFAULT_EXPIRES_SECONDS = 3600;

    private final TrustPolicy trust;
    private final Authoriser authoriser;
    private final Registrar registrar;

    public RegisterHandler(TrustPolicy trust, Authoriser authoriser, Registrar registrar) {
        this.trust = trust;
        this.authoriser = authoriser;
        this.registrar = registrar;
    }

    @Override
    public void accept(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        Instant now = Requests.now(transaction);
        RequestOrigin.Client client = trust.client(request, transaction.source(), now);
        String identity = client.publicIdentities().get(0);
        boolean thirdParty = client.address() == null;
        Optional<SipRequest> inner = thirdParty ? embeddedRegister(request) : Optional.empty();
        McpttInfo info = Requests.plainInfo(Bodies.of(inner.orElse(request)));
        Optional<NameAddress> contact = request.contact();
        Optional<NameAddress> device = thirdParty ? inner.flatMap(SipMessage::contact) : contact;
        List<Registration> registrations = thirdParty
                ? List.of(
                        thirdPartyRegistration(request, inner, device, now.plusSeconds(seconds(request, contact)), now))
                : directRegistrations(transaction, now);
        boolean deregistering = registrations.stream()
                .noneMatch(registration -> registration.expires().isAfter(now));
        boolean otherService = device.filter(RegisterHandler::isOtherService).isPresent();

        // A device may always deregister, even with an expired access token.
        Optional<String> token = deregistering ? Optional.empty() : info.get(McpttInfo.Element.ACCESS_TOKEN);
        Requests.whenDone(transaction, authoriser.authorise(identity, token), user -> {
            String clientId = info.get(McpttInfo.Element.CLIENT_ID).orElse("");
            List<Registrar.Contact> contacts = user.isEmpty() && !authoriser.needsTokens()
                    ? List.of()
                    : registrations.stream()
                            .map(one -> new Registrar.Contact(one, clientId, user, otherService && token.isEmpty()))
                            .toList();
            Requests.whenDone(
                    transaction,
                    registrar.register(identity, contacts, now),
                    record -> transaction.respond(SipResponse.of(200)
                            .with(
                                    thirdParty
                                            ? thirdPartyResponseHeaders(request, contact)
                                            : directResponseHeaders(request, record, now))));
        });
    }

    /** Returns the device's own REGISTER, if the core included it in the body. */
    private static Optional<SipRequest> embeddedRegister(SipRequest request) {
        return Bodies.of(request).all("message/sip").stream()
                .flatMap(part -> MessageParser.parse(part.octets()).stream())
                .map(MessageParser.Parsed::message)
                .flatMap(message ->
                        message instanceof SipRequest inner && inner.method().equals("REGISTER")
                                ? Stream.of(inner)
                                : Stream.empty())
                .findFirst();
    }

    /**
     * Builds the registration that a third-party REGISTER reports. The expiry comes from the core, and everything else
     * from the device's embedded REGISTER.
     */
    private static Registration thirdPartyRegistration(
            SipRequest request,
            Optional<SipRequest> inner,
            Optional<NameAddress> device,
            Instant expires,
            Instant now) {
        String callId = inner.flatMap(register -> register.header("Call-ID")).orElse(request.callId());
        return device.map(contact -> registration(
                        contact, callId, null, List.of(), hasDeregistered(inner.get(), contact) ? now : expires))
                .orElseGet(() -> Registration.opaque(callId, expires));
    }

    /**
     * Returns whether the embedded REGISTER is a deregistration. The outer one does not show this: when one of an
     * identity's devices deregisters, the core still reports the identity as registered.
     */
    private static boolean hasDeregistered(SipRequest inner, NameAddress contact) {
        return contact.parameters()
                .get("expires")
                .or(() -> inner.header("Expires"))
                .orElse("")
                .matches("0+");
    }

    private static List<Registration> directRegistrations(ServerTransaction transaction, Instant now) {
        SipRequest request = transaction.request();
        List<String> contacts = request.headers().items("Contact");
        if (contacts.contains("*")) {
            if (contacts.size() > 1 || request.expires().orElse(DEFAULT_EXPIRES_SECONDS) != 0) {
                throw new BadMessageException("Contact: * must stand alone, with Expires: 0");
            }
            return List.of(Registration.opaque(request.callId(), now));
        }
        List<String> path = request.headers().items("Path");
        path.forEach(entry -> sipAddress("Path", entry));
        Flow back = Flow.back(request, transaction.source());
        return contacts.stream()
                .map(value -> sipAddress("Contact", value))
                .map(contact -> registration(
                        contact, request.callId(), back, path, now.plusSeconds(seconds(request, Optional.of(contact)))))
                .toList();
    }

    private static NameAddress sipAddress(String header, String value) {
        return NameAddress.tryParse(value)
                .filter(address -> address.uri().isSip())
                .orElseThrow(() -> new BadMessageException(header + " holds no SIP URI"));
    }

    private static Registration registration(
            NameAddress contact, String callId, @Nullable Flow flow, List<String> path, Instant expires) {
        return new Registration(
                contact.uri().text(),
                contact.parameters().get("+sip.instance").orElse(""),
                Mcptt.isTagged(contact),
                callId,
                flow,
                path,
                expires);
    }

    private static long seconds(SipRequest request, Optional<NameAddress> contact) {
        return contact.flatMap(address -> address.parameters().get("expires"))
                .map(value -> Syntax.seconds("the expires parameter", value))
                .or(request::expires)
                .orElse(DEFAULT_EXPIRES_SECONDS);
    }

    /**
     * Returns whether the contact is registered only for another IMS service. A VoLTE handset with the same public
     * identity must not receive the user's private calls.
     */
    private static boolean isOtherService(NameAddress contact) {
        return contact.parameters().has("+g.3gpp.icsi-ref") && !Mcptt.isTagged(contact);
    }

    private static Headers thirdPartyResponseHeaders(SipRequest request, Optional<NameAddress> core) {
        long seconds = seconds(request, core);
        return Headers.of("Expires", String.valueOf(seconds))
                .with(
                        "Contact",
                        core
                                .filter(any -> seconds > 0)
                                .map(contact -> "<" + contact.uri() + ">;expires=" + seconds)
                                .stream()
                                .toList());
    }

    private static Headers directResponseHeaders(SipRequest request, RegistrationRecord record, Instant now) {
        return Headers.NONE
                .with(
                        "Contact",
                        record.registrations().stream()
                                .map(one -> "<" + one.contact() + ">;expires="
                                        + Math.max(
                                                1,
                                                Duration.between(now, one.expires())
                                                        .toSeconds()))
                                .toList())
                .with("Path", request.headers().lines("Path"))
                .with("P-Associated-URI", "<" + record.publicIdentity() + ">");
    }
}

package org.mcptt.server.sip;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.server.identity.registry.Registrar;
import org.mcptt.server.identity.registry.Registration;
import org.mcptt.server.identity.registry.RegistrationRecord;
import org.mcptt.server.identity.trust.Authoriser;
import org.mcptt.server.identity.trust.RequestOrigin;
import org.mcptt.server.identity.trust.TrustPolicy;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.NameAddress;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.transaction.ServerTransaction;

/**
 * Handles a REGISTER: either a third-party REGISTER from the IMS core (TS 24.379 7.3.2), or one that a device sends
 * directly (RFC 3261 10.3). It runs service authorisation and updates the registrar.
 */
public final class RegisterHandler implements Consumer<ServerTransaction> {
    private final TrustPolicy trust;
    private final Authoriser authoriser;
    private final Registrar registrar;
    private final RegEventSubscriptions regEvent;

    public RegisterHandler(
            TrustPolicy trust, Authoriser authoriser, Registrar registrar, RegEventSubscriptions regEvent) {
        this.trust = trust;
        this.authoriser = authoriser;
        this.registrar = registrar;
        this.regEvent = regEvent;
    }

    @Override
    public void accept(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        Instant now = Requests.now(transaction);
        RequestOrigin.Client client = trust.client(request, transaction.source(), now);
        boolean thirdParty = client.address() == null;
        RegisterRequest register = thirdParty
                ? RegisterRequest.thirdParty(request, now)
                : RegisterRequest.direct(request, transaction.source(), now);
        Registrar.IdentitySet set = registrar.identify(request.to().uri(), register.associated(), now);
        if (register.change().removesAll(now)
                && regEvent.verifiesDeregistration(registrar.recordOf(set, now), transaction.endpoint())) {
            transaction.respond(SipResponse.of(200).with(thirdPartyResponseHeaders(request)));
            return;
        }
        Requests.whenDone(
                transaction,
                authoriser.authorise(set.identity(), register.token()),
                user -> Requests.whenDone(
                        transaction,
                        registrar.register(set, register.change(), user, register.offersRegEvent(), now),
                        record -> {
                            transaction.respond(SipResponse.of(200)
                                    .with(
                                            thirdParty
                                                    ? thirdPartyResponseHeaders(request)
                                                    : directResponseHeaders(request, set, record, now)));
                            regEvent.registered(record, transaction.endpoint());
                        }));
    }

    private static Headers thirdPartyResponseHeaders(SipRequest request) {
        Optional<NameAddress> core = request.contact();
        long seconds = RegisterRequest.seconds(request, core);
        return Headers.of("Expires", String.valueOf(seconds))
                .with(
                        "Contact",
                        core
                                .filter(any -> seconds > 0)
                                .map(contact -> "<" + contact.uri() + ">;expires=" + seconds)
                                .stream()
                                .toList());
    }

    private static Headers directResponseHeaders(
            SipRequest request, Registrar.IdentitySet set, RegistrationRecord record, Instant now) {
        return Headers.NONE
                .with(
                        "Contact",
                        record.registrations().stream()
                                .map(one -> contactValue(one, now))
                                .toList())
                .with("Path", request.headers().lines("Path"))
                .with("P-Associated-URI", "<" + set.target() + ">");
    }

    private static String contactValue(Registration one, Instant now) {
        return "<" + one.contact() + ">;expires="
                + Math.max(1, Duration.between(now, one.expires()).toSeconds())
                + (one.instance().isEmpty() ? "" : ";+sip.instance=" + Syntax.quote(one.instance()));
    }
}

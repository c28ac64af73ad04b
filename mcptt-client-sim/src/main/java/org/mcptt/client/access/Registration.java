package org.mcptt.client.access;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.CSeq;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.Mcptt;
import org.mcptt.sip.message.NameAddress;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transaction.SipEndpoint;

/** Registers and deregisters the client's contact (RFC 3261 10, TS 24.379 7.2.1). */
final class Registration {
    private final Account account;
    private final SipEndpoint endpoint;
    private final DigestAuthenticator authenticator;
    private final SipRequest first;
    private long sequence;
    private long requestedExpires = 3600;
    private List<String> serviceRoute = List.of();
    private boolean bound;
    private @Nullable String boundUri;

    Registration(Account account, SipEndpoint endpoint) {
        this.account = account;
        this.endpoint = endpoint;
        this.authenticator = new DigestAuthenticator(account);
        String identity = account.publicIdentity().text();
        this.first = SipRequest.outOfDialog(
                "REGISTER", "sip:" + Uri.bracketed(account.imsDomain()), identity, identity, endpoint.newCallId());
    }

    String contact() {
        return "<" + contactUri() + ">" + Mcptt.FEATURE_TAGS;
    }

    private String contactUri() {
        return endpoint.localFor(account.server()).uri(account.publicIdentity().user());
    }

    /** Returns the Service-Route of the last successful registration (RFC 3608). */
    List<String> serviceRoute() {
        return serviceRoute;
    }

    boolean isBound() {
        return bound;
    }

    void register(Consumer<SipResponse> outcome) {
        McpttInfo info = account.tokenFor(TokenIn.REGISTER)
                .map(token -> account.info().with(McpttInfo.Element.ACCESS_TOKEN, token))
                .orElse(account.info());
        String uri = contactUri();
        send(request(requestedExpires).withBody(info.toBody()), response -> {
            long minExpires = DeltaSeconds.parse(response.header("Min-Expires")).orElse(0L);
            if (response.status() == 423 && minExpires > requestedExpires) {
                requestedExpires = minExpires;
                register(outcome);
                return;
            }
            if (response.isSuccess()) {
                bound = true;
                boundUri = uri;
                serviceRoute = response.headers().items("Service-Route");
            }
            outcome.accept(response);
        });
    }

    void deregister(Consumer<SipResponse> outcome) {
        bound = false;
        send(request(0), outcome);
    }

    /**
     * Returns the expiry that a 200 grants to this client's contact. The response may also list other devices'
     * contacts.
     */
    Duration lifetime(SipResponse success) {
        String ours = Uri.parse(contactUri()).addressOfRecord();
        return Duration.ofSeconds(success.headers().items("Contact").stream()
                .flatMap(item -> NameAddress.tryParse(item).stream())
                .filter(contact -> contact.uri().addressOfRecord().equals(ours))
                .flatMap(contact -> DeltaSeconds.parse(contact.parameters().get("expires")).stream())
                .findFirst()
                .or(() -> DeltaSeconds.parse(success.header("Expires")))
                .orElse(requestedExpires));
    }

    private SipRequest request(long seconds) {
        String instance =
                account.clientId().startsWith("urn:") ? ";+sip.instance=\"<" + account.clientId() + ">\"" : "";
        SipRequest request = first.withHeaders(
                        first.headers().replace("CSeq", new CSeq(++sequence, "REGISTER").toString()))
                .with(Headers.of(
                        "Contact", contact() + instance, "Expires", String.valueOf(seconds), "Supported", "path"));
        // After a change of address, the instance ID makes the new contact replace the old one. Without one, the old
        // contact has to be removed.
        return instance.isEmpty() && boundUri != null && !boundUri.equals(contactUri())
                ? request.with("Contact", "<" + boundUri + ">;expires=0")
                : request;
    }

    private void send(SipRequest request, Consumer<SipResponse> outcome) {
        authenticator.sendAuthenticated(endpoint, account.server(), request, response -> {
            // Each challenge consumes a CSeq number, and after a timeout the number of challenges is unknown.
            sequence = Math.max(
                    sequence,
                    response.isLocal() ? sequence + 2 : response.cseq().number());
            outcome.accept(response);
        });
    }
}

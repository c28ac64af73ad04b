package org.mcptt.client.access;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.Mcptt;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transaction.RequestHandler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transaction.SipStack;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.Network;

/** The SIP endpoint of one client, and what all its requests to the MCPTT server have in common. */
public final class ServiceAccess {
    private final Account account;
    private final SipStack stack;
    private final SipEndpoint endpoint;
    // Apart from the registrar's, so that a server behind a core never sees those.
    private final DigestAuthenticator authenticator;
    final OutboundProxy proxy;
    final Registration registration;

    public ServiceAccess(Account account, Network network, Scheduler scheduler) {
        this.account = account;
        this.proxy = new OutboundProxy(network, account.server());
        this.stack = new SipStack(
                proxy, List.of(scheduler), proxy.localFor(account.server()).sentBy());
        this.endpoint = stack.endpoints().get(0);
        this.authenticator = new DigestAuthenticator(account);
        this.registration = new Registration(account, endpoint);
    }

    /** Starts to take the server's requests. Anyone else gets 403. */
    public void serve(Consumer<ServerTransaction> requests) {
        stack.start(only -> new RequestHandler() {
            @Override
            public Optional<SipResponse> screen(SipRequest request, Link source) {
                return proxy.isSource(source) ? Optional.empty() : Optional.of(SipResponse.of(403));
            }

            @Override
            public void onRequest(ServerTransaction transaction) {
                requests.accept(transaction);
            }
        });
    }

    public Account account() {
        return account;
    }

    public SipEndpoint endpoint() {
        return endpoint;
    }

    public LocalParty localParty() {
        return new LocalParty(registration.contact(), proxy::isSource);
    }

    /** Whether a dialog is left, as one is until its BYE has been answered. */
    public boolean hasDialogs() {
        return stack.load().dialogs() > 0;
    }

    /** A first request to the participating function. */
    public SipRequest request(String method) {
        return request(method, account.serviceIdentity());
    }

    /** As {@link #request(String)}, to another of its identities. */
    public SipRequest request(String method, String service) {
        String identity = account.publicIdentity().text();

        // RFC 3903 4: the To of a PUBLISH is the address of record whose state it carries.
        String to = method.equals("PUBLISH") ? identity : service;
        SipRequest request = SipRequest.outOfDialog(method, service, identity, to, endpoint.newCallId());
        return request.withHeaders(request.headers().with("Route", registration.serviceRoute()))
                .with(Headers.of("P-Preferred-Identity", "<" + identity + ">", "P-Preferred-Service", Mcptt.ICSI));
    }

    /** Sends a request other than INVITE, answers its challenges, and hands over the final response. */
    public void ask(SipRequest request, Consumer<SipResponse> outcome) {
        authenticator.sendAuthenticated(endpoint, account.server(), request, outcome);
    }

    public SipRequest authorize(SipRequest request) {
        return authenticator.authorize(request);
    }

    public Optional<SipRequest> answerChallenge(SipRequest request, SipResponse challenge) {
        return authenticator.answer(request, challenge);
    }
}

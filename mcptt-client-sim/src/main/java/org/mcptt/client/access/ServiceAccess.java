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

/**
 * Owns a client's SIP stack, and builds and authenticates its requests to the MCPTT server.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class ServiceAccess {
    private final Account account;
    private final SipStack stack;
    private final SipEndpoint endpoint;
    // This is separate from the registration's authenticator, so that a server behind an IMS core never sees the
    // registrar's credentials.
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

    /** Starts to accept requests from the server. Requests from any other address get 403. */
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

    /** Returns whether any dialog still exists. A dialog exists until its BYE has been answered. */
    public boolean hasDialogs() {
        return stack.load().dialogs() > 0;
    }

    /** Builds an out-of-dialog request to the participating function. */
    public SipRequest request(String method) {
        return request(method, account.serviceIdentity());
    }

    /** Builds an out-of-dialog request to the given service URI. */
    public SipRequest request(String method, String service) {
        String identity = account.publicIdentity().text();

        // RFC 3903 4: the To of a PUBLISH is the address of record whose state it carries.
        String to = method.equals("PUBLISH") ? identity : service;
        SipRequest request = SipRequest.outOfDialog(method, service, identity, to, endpoint.newCallId());
        return request.withHeaders(request.headers().with("Route", registration.serviceRoute()))
                .with(Headers.of("P-Preferred-Identity", "<" + identity + ">", "P-Preferred-Service", Mcptt.ICSI));
    }

    /** Sends a non-INVITE request, responds to digest challenges, and passes the final response to {@code outcome}. */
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

package org.mcptt.sip.dialog;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transaction.DialogHandler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;

/** Fetches event state once: it sends a SUBSCRIBE with {@code Expires: 0} and waits for the NOTIFY (RFC 6665 4.4.3). */
public final class Fetch implements DialogHandler {
    private final LocalParty local;
    private final CompletableFuture<Optional<SipRequest>> result = new CompletableFuture<>();

    private Fetch(LocalParty local) {
        this.local = local;
    }

    /**
     * The result completes on the endpoint's thread. It is empty if the SUBSCRIBE fails or no NOTIFY arrives in time.
     */
    public static CompletableFuture<Optional<SipRequest>> send(
            SipEndpoint endpoint, SipRequest subscribe, Hop hop, LocalParty local, Duration timeout) {
        Fetch fetch = new Fetch(local);
        Scheduler.Timer timer = endpoint.scheduler().schedule(timeout, () -> fetch.result.complete(Optional.empty()));
        endpoint.enter(subscribe.callId(), subscribe.from().tag(), fetch);
        endpoint.send(subscribe.with(Headers.of("Contact", local.contact(), "Expires", "0")), hop, response -> {
            if (response.status() >= 300) {
                fetch.result.complete(Optional.empty());
            }
        });
        return fetch.result.whenComplete((notify, failure) -> {
            timer.cancel();
            endpoint.leave(subscribe.callId(), subscribe.from().tag(), fetch);
        });
    }

    @Override
    public boolean trusts(Link source) {
        return local.trusts().test(source);
    }

    @Override
    public void onRequest(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        if (!request.method().equals("NOTIFY")) {
            transaction.respond(SipResponse.of(405).with("Allow", "NOTIFY"));
            return;
        }
        transaction.respond(SipResponse.of(200));
        result.complete(Optional.of(request));
    }
}

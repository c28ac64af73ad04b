package org.mcptt.server.sip;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transport.Hop;

/** Sends an OPTIONS to find out whether this cluster member can still reach the SIP network. */
public final class ReachabilityProbe {

    private static final Duration RESPONSE_TIMEOUT = Duration.ofSeconds(1);

    private ReachabilityProbe() {}

    /**
     * Completes with true if the hop sends any response in time. Max-Forwards is 0, so that a proxy answers the request
     * itself and does not forward it (RFC 3261 16.3). May be called from any thread.
     */
    public static CompletableFuture<Boolean> probe(SipEndpoint endpoint, String identity, Hop hop) {
        CompletableFuture<Boolean> reached = new CompletableFuture<>();
        String uri = "sip:" + Uri.bracketed(hop.host()) + ":" + hop.port();
        endpoint.scheduler().execute(() -> {
            SipRequest options = SipRequest.outOfDialog("OPTIONS", uri, identity, uri, endpoint.newCallId());
            endpoint.scheduler().schedule(RESPONSE_TIMEOUT, () -> reached.complete(false));
            endpoint.send(
                    options.withHeaders(options.headers().replace("Max-Forwards", "0")),
                    hop,
                    response -> reached.complete(!response.isLocal()));
        });
        return reached;
    }
}

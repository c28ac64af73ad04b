package org.mcptt.server.call.setup;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.identity.trust.Partner;
import org.mcptt.server.support.Futures;
import org.mcptt.sip.body.AliasPresence;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Scheduler;

/**
 * Sends SIP requests that belong to no call, on behalf of the services. Every future completes on the {@link #owner}
 * thread.
 */
public interface OutOfDialogSender {
    /** Returns the thread of the call or request that is being handled. */
    Scheduler owner();

    /** Returns our name for Warning headers. */
    String agent();

    /** Sends a MESSAGE, and returns the response to relay to its original sender. */
    CompletableFuture<SipResponse> send(Destination destination, McpttInfo info);

    /**
     * Asks a partner system who holds the functional alias in {@code mcptt-request-uri}. The result is empty if the
     * partner gives no usable answer.
     */
    CompletableFuture<Optional<AliasPresence>> fetch(Partner partner, McpttInfo info);

    /** Returns a future with the same result that completes on the owner's thread. */
    default <T> CompletableFuture<T> completeOnOwner(CompletableFuture<T> future) {
        return Futures.completeOn(owner(), future);
    }
}

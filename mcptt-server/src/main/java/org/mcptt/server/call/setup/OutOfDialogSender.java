package org.mcptt.server.call.setup;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.identity.trust.Partner;
import org.mcptt.server.support.Futures;
import org.mcptt.sip.body.AliasPresence;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Scheduler;

/** Sends requests outside any call. Everything completes on the owner's thread. */
public interface OutOfDialogSender {
    Scheduler owner();

    /** Our name in Warning headers. */
    String agent();

    /** Sends a MESSAGE, and gives the response that its first sender is to get. */
    CompletableFuture<SipResponse> send(Destination destination, McpttInfo info);

    /** Asks for the holders of the alias in {@code mcptt-request-uri}. Empty if the partner does not say. */
    CompletableFuture<Optional<AliasPresence>> fetch(Partner partner, McpttInfo info);

    /** Returns a future with the same result that completes on the owner's thread. */
    default <T> CompletableFuture<T> completeOnOwner(CompletableFuture<T> future) {
        return Futures.completeOn(owner(), future);
    }
}

package org.mcptt.server.sip;

import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.mcptt.server.support.LogLine;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transaction.ServerTransaction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Helpers for the request handlers. They run a handler's steps so that every failure becomes a SIP response, and they
 * read the mcptt-info body.
 */
public final class Requests {
    private static final Logger LOG = LoggerFactory.getLogger(Requests.class);

    private Requests() {}

    /** Runs one step of a handler. A {@link Refusal} is logged and sent as the response. */
    static void serve(ServerTransaction transaction, Runnable step) {
        transaction.attempt(() -> {
            try {
                step.run();
            } catch (Refusal refusal) {
                SipRequest request = transaction.request();
                SipResponse response = refusal.response(transaction.endpoint().agent());
                LOG.info(
                        "{}",
                        new LogLine()
                                .ofKind(request.method() + " refused " + McpttWarning.statusOf(response))
                                .word(request.method())
                                .word("refused")
                                .status(response)
                                .field("to", request.to().uri())
                                .field("reason", refusal.reason())
                                .field("call-id", request.callId()));
                transaction.respond(response);
            }
        });
    }

    /** Runs {@code next} on the request's own thread once the future completes. A failure becomes the response. */
    public static <T> void whenDone(ServerTransaction transaction, CompletableFuture<T> future, Consumer<T> next) {
        var unused = future.whenComplete((result, failure) -> transaction
                .endpoint()
                .scheduler()
                .dispatch(() -> serve(transaction, () -> {
                    Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
                    if (cause instanceof Refusal refusal) {
                        throw refusal;
                    }
                    if (cause instanceof BadMessageException fault) {
                        throw fault;
                    }
                    if (failure != null) {
                        throw new IllegalStateException(cause);
                    }
                    next.accept(result);
                })));
    }

    public static Instant now(ServerTransaction transaction) {
        return transaction.endpoint().scheduler().now();
    }

    /** Returns the request's mcptt-info. Throws a 403/140 {@link Refusal} if it is encrypted. */
    public static McpttInfo plainInfo(Bodies bodies) {
        McpttInfo info = bodies.mcpttInfo();
        if (info.encrypted()) {
            throw McpttWarning.CANNOT_DECRYPT.because("mcptt-info is encrypted; turn XML protection off in the client");
        }
        return info;
    }

    /** Returns the identity in an element, normalised to an address of record so that it can be compared. */
    static Optional<String> identity(McpttInfo info, McpttInfo.Element element) {
        return info.get(element)
                .map(text -> Uri.tryParse(text).map(Uri::addressOfRecord).orElse(text));
    }

    /** Throws a 403 {@link Refusal} if {@code mcptt-request-uri} names a user other than {@code userId}. */
    public static void requireOwn(McpttInfo info, String userId) {
        if (identity(info, McpttInfo.Element.REQUEST_URI)
                .filter(named -> !named.equals(userId))
                .isPresent()) {
            throw Refusal.explained(403, "mcptt-request-uri names another user");
        }
    }
}

package org.mcptt.server.support;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.SipResponse;

/**
 * Thrown to reject a request that was understood. It carries the SIP response to send, and its message is the reason
 * for the operator.
 */
public final class Refusal extends RuntimeException {
    private final transient Function<String, SipResponse> response;

    /** Creates a refusal whose {@code response} is built from this server's name for Warning headers (warn-agent). */
    public Refusal(String reason, Function<String, SipResponse> response) {
        super(reason, null, false, false);
        this.response = response;
    }

    /** Returns a refusal whose response has only the status. */
    public static Refusal bare(int status, String reason) {
        return new Refusal(reason, agent -> SipResponse.of(status));
    }

    /** Returns a refusal whose response also gives the reason, in a Warning header. */
    public static Refusal explained(int status, String reason) {
        return new Refusal(reason, agent -> SipResponse.of(status).withWarning(agent, reason));
    }

    /** Returns a refusal whose response has an mcptt-info body. */
    public static Refusal withInfo(int status, McpttInfo info, String reason) {
        return new Refusal(reason, agent -> SipResponse.of(status).withBody(info.toBody()));
    }

    public static Refusal noPorts() {
        return new Refusal(
                "no media ports are free", agent -> SipResponse.of(503).with("Retry-After", "2"));
    }

    /** Returns the result of a completed future, or throws the refusal that it failed with. */
    public static <T> T resultOf(CompletableFuture<T> done) {
        try {
            return done.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof Refusal refusal ? refusal : e;
        }
    }

    /** Unwraps the refusal that a future has failed with. Any other failure is rethrown. */
    public static Refusal in(Throwable failure) {
        Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
        if (cause instanceof Refusal refusal) {
            return refusal;
        }
        throw new CompletionException(cause);
    }

    public String reason() {
        return String.valueOf(getMessage());
    }

    public SipResponse response(String agent) {
        return response.apply(agent);
    }
}

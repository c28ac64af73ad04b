package org.mcptt.server.support;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.SipResponse;

/** A request that was understood and is not served. The message is the reason in an operator's words. */
public final class Refusal extends RuntimeException {
    private final transient Function<String, SipResponse> response;

    /** With a response made from our name for Warning headers. */
    public Refusal(String reason, Function<String, SipResponse> response) {
        super(reason, null, false, false);
        this.response = response;
    }

    /** The peer learns only the status. */
    public static Refusal bare(int status, String reason) {
        return new Refusal(reason, agent -> SipResponse.of(status));
    }

    /** The peer is told the reason too. */
    public static Refusal explained(int status, String reason) {
        return new Refusal(reason, agent -> SipResponse.of(status).withWarning(agent, reason));
    }

    /** With mcptt-info that says how things stand. */
    public static Refusal withInfo(int status, McpttInfo info, String reason) {
        return new Refusal(reason, agent -> SipResponse.of(status).withBody(info.toBody()));
    }

    public static Refusal noPorts() {
        return new Refusal(
                "no media ports are free", agent -> SipResponse.of(503).with("Retry-After", "2"));
    }

    /** Of something that is done. Throws the refusal that it failed with. */
    public static <T> T resultOf(CompletableFuture<T> done) {
        try {
            return done.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof Refusal refusal ? refusal : e;
        }
    }

    /** The refusal that a stage has failed with. Any other failure is thrown. */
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

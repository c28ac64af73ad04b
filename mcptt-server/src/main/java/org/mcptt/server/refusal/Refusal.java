package org.mcptt.server.refusal;

import java.util.function.Function;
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

    public String reason() {
        return String.valueOf(getMessage());
    }

    public SipResponse response(String agent) {
        return response.apply(agent);
    }
}

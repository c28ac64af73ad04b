package org.mcptt.server.call;

import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Syntax;

/**
 * The value of P-Answer-State (RFC 4964), which says whether the callee's handset has answered or a server has answered
 * for it. We only pass it from the callee to the caller.
 */
public enum AnswerState {
    CONFIRMED("Confirmed"),
    UNCONFIRMED("Unconfirmed");

    private static final String HEADER = "P-Answer-State";

    private final String value;

    AnswerState(String value) {
        this.value = value;
    }

    /** Returns the response's answer state. An unknown value counts as absent. */
    public static Optional<AnswerState> in(SipResponse response) {
        return response.header(HEADER)
                .map(Syntax::withoutParameters)
                .flatMap(given -> Stream.of(values())
                        .filter(state -> state.value.equalsIgnoreCase(given))
                        .findFirst());
    }

    /** Returns the header that passes the response's answer state on, if it has one. */
    public static Headers copiedFrom(SipResponse response) {
        return in(response).map(state -> Headers.of(HEADER, state.value)).orElse(Headers.NONE);
    }
}

package org.mcptt.sip.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Optional;
import java.util.function.Supplier;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.MessageParser;
import org.mcptt.sip.message.SipResponse;

/** Asserts that a parser fails only with a {@link BadMessageException} that gives a well-formed response. */
public final class Refusals {
    private Refusals() {}

    /**
     * Returns the parser's result. If it throws {@link BadMessageException}, checks the error response and returns
     * empty.
     */
    public static <T> Optional<T> orValue(Supplier<T> parser) {
        try {
            return Optional.of(parser.get());
        } catch (BadMessageException refusal) {
            requireSoundAnswer(refusal);
            return Optional.empty();
        }
    }

    /** Asserts that the error response is short and well-formed, even though its cause may quote the peer's input. */
    public static void requireSoundAnswer(BadMessageException refusal) {
        byte[] octets = refusal.toResponse("example.org").encode();
        assertTrue(octets.length < 1000, "a refusal is short");
        MessageParser.Parsed answer = MessageParser.parse(octets).orElseThrow();
        assertNull(answer.fault());
        SipResponse response = (SipResponse) answer.message();
        assertEquals(refusal.status(), response.status());
        assertEquals(1, response.warnings().size());
    }
}

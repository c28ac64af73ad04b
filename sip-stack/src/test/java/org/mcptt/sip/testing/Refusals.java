package org.mcptt.sip.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Optional;
import java.util.function.Supplier;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.MessageParser;
import org.mcptt.sip.message.SipResponse;

/** The one way in which a parser of this stack may fail. */
public final class Refusals {
    private Refusals() {}

    /** Empty if {@code parser} throws {@link BadMessageException}, whose answer then has to be sound. */
    public static <T> Optional<T> orValue(Supplier<T> parser) {
        try {
            return Optional.of(parser.get());
        } catch (BadMessageException refusal) {
            requireSoundAnswer(refusal);
            return Optional.empty();
        }
    }

    /** The cause may quote the peer, and must not break the response that carries it. */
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

package org.mcptt.sip.body;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.MessageParser;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Refusals;

/**
 * A fuzzing oracle for multipart bodies. The input is Content- headers, an empty line and a body. The parts must be
 * unchanged after they are joined and split again.
 */
public final class MultipartOracle {
    private MultipartOracle() {}

    public static boolean check(byte[] input) {
        // Any content must survive being put in a part.
        assertSurvivesJoining(List.of(new Body(Headers.NONE, input)));

        int start = Math.max(0, MessageParser.bodyStart(input, 0, input.length));
        Body body = new Body(
                Headers.parse(new String(input, 0, start, UTF_8)), Arrays.copyOfRange(input, start, input.length));
        Optional<List<Body>> parts = Refusals.orValue(() -> Multipart.split(body));
        parts.ifPresent(MultipartOracle::assertSurvivesJoining);
        Optional<Bodies> nested =
                Refusals.orValue(() -> Bodies.of(SipResponse.of(200).withBody(body)));
        return parts.isPresent() && nested.isPresent();
    }

    private static void assertSurvivesJoining(List<Body> parts) {
        assertEquals(texts(parts), texts(Multipart.split(Multipart.of(parts.toArray(Body[]::new)))));
    }

    private static List<String> texts(List<Body> parts) {
        return parts.stream()
                .map(part ->
                        part.headers().appendTo(new StringBuilder()) + "\r\n" + new String(part.octets(), ISO_8859_1))
                .toList();
    }
}

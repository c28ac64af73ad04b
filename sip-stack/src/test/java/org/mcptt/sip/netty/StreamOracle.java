package org.mcptt.sip.netty;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;
import org.mcptt.sip.message.MessageOracle;
import org.mcptt.sip.message.MessageParser;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.testing.Refusals;
import org.mcptt.sip.transaction.EndpointOracle;

/**
 * A fuzzing oracle for framing. It checks the input as one datagram, and as a stream that must yield the same messages
 * however it is segmented.
 */
public final class StreamOracle {
    private StreamOracle() {}

    public static boolean check(byte[] input) {
        List<String> whole = deliver(input, () -> input.length);
        Random cuts = new Random(Arrays.hashCode(input));
        assertEquals(whole, deliver(input, () -> 1 + cuts.nextInt(cuts.nextBoolean() ? 3 : 1 + input.length / 4)));
        for (String message : whole) {
            byte[] octets = message.getBytes(ISO_8859_1);
            assertTrue(octets.length <= SipMessage.MAX_SIZE + 1);
            MessageParser.parse(octets).ifPresent(parsed -> assertSameEnd(octets, parsed));
            if (octets.length < input.length) {
                MessageOracle.check(octets);
            }
        }
        EndpointOracle.check(input);
        return MessageOracle.check(input);
    }

    /** If the framer and the parser disagreed about the length, one message could be smuggled inside another. */
    private static void assertSameEnd(byte[] frame, MessageParser.Parsed parsed) {
        int bodyStart = MessageParser.bodyStart(frame, 0, frame.length);
        Refusals.orValue(() ->
                        MessageParser.contentLength(parsed.message().headers()).orElse(0L))
                .filter(length -> bodyStart >= 0 && bodyStart + length <= SipMessage.MAX_SIZE)
                .ifPresent(length -> assertEquals(frame.length, bodyStart + length));
    }

    private static List<String> deliver(byte[] stream, IntSupplier pieceLength) {
        EmbeddedChannel channel = new EmbeddedChannel(new StreamFramer());
        for (int at = 0; at < stream.length; ) {
            int length = Math.min(pieceLength.getAsInt(), stream.length - at);
            channel.writeInbound(Unpooled.buffer(length).writeBytes(stream, at, length));
            at += length;
        }
        List<String> messages = channel.inboundMessages().stream()
                .map(message -> new String((byte[]) message, ISO_8859_1))
                .toList();
        channel.finishAndReleaseAll();
        return messages;
    }
}

package org.mcptt.server.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import org.mcptt.sip.message.SipMessage;

/**
 * Expands an occasional input to the maximum size of a SIP message. A fuzzer is fast only on short inputs, but
 * quadratic running time shows only on long ones.
 */
final class InputExpander {
    private static final int ONE_IN = 500;
    private static final int MAX_PIECE_LENGTH = 64;

    private InputExpander() {}

    /** Derives every choice from the input itself, so that a finding can be reproduced. */
    static Optional<byte[]> maybeExpand(byte[] input) {
        Random random = new Random(Arrays.hashCode(input));
        return input.length > 0 && random.nextInt(ONE_IN) == 0 ? Optional.of(expand(input, random)) : Optional.empty();
    }

    /** Repeats one piece of the input in place, until the whole is about as long as a SIP message may be. */
    private static byte[] expand(byte[] input, Random random) {
        String text = new String(input, ISO_8859_1);
        int from = random.nextInt(text.length());
        int to = Math.min(text.length(), from + 1 + random.nextInt(1 + random.nextInt(MAX_PIECE_LENGTH)));
        int times = Math.max(0, SipMessage.MAX_SIZE + MAX_PIECE_LENGTH - random.nextInt(1024) - text.length())
                / (to - from);
        return (text.substring(0, to) + text.substring(from, to).repeat(times) + text.substring(to))
                .getBytes(ISO_8859_1);
    }
}

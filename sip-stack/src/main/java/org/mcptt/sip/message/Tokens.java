package org.mcptt.sip.message;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.HexFormat;

/** Unguessable tags, branches and Call-IDs (RFC 3261 19.3). */
public final class Tokens {
    private static final int LENGTH = 10;

    /** Drawn in batches, so that call threads neither share a lock nor make a system call for each token. */
    private static final ThreadLocal<ByteBuffer> BATCH =
            ThreadLocal.withInitial(() -> ByteBuffer.allocate(100 * LENGTH).limit(0));

    private static final SecureRandom RANDOM = new SecureRandom();

    private Tokens() {}

    /** 80 random bits in hexadecimal. */
    public static String next() {
        ByteBuffer batch = BATCH.get();
        byte[] token = new byte[LENGTH];
        if (!batch.hasRemaining()) {
            byte[] fresh = new byte[batch.capacity()];
            RANDOM.nextBytes(fresh);
            batch.clear().put(fresh).flip();
        }
        batch.get(token);
        return HexFormat.of().formatHex(token);
    }

    public static boolean isShapedLikeOne(String text) {
        return text.length() == 2 * LENGTH;
    }
}

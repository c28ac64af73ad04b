package org.mcptt.sip.message;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.random.RandomGenerator;

/** Generates unguessable tags, branches and Call-IDs (RFC 3261 19.3). */
public final class Tokens {
    private static final int LENGTH = 10;

    private static final SecureRandom RANDOM = new SecureRandom();

    /** One thread's buffer of random octets, which avoids a shared lock and a system call for each token. */
    private record Batch(RandomGenerator source, ByteBuffer octets) {
        Batch(RandomGenerator source) {
            this(source, ByteBuffer.allocate(100 * LENGTH).limit(0));
        }
    }

    private static final ThreadLocal<Batch> BATCH = ThreadLocal.withInitial(() -> new Batch(RANDOM));

    private Tokens() {}

    /** Returns 80 random bits in hexadecimal. */
    public static String next() {
        Batch batch = BATCH.get();
        byte[] token = new byte[LENGTH];
        if (!batch.octets.hasRemaining()) {
            byte[] fresh = new byte[batch.octets.capacity()];
            batch.source.nextBytes(fresh);
            batch.octets.clear().put(fresh).flip();
        }
        batch.octets.get(token);
        return HexFormat.of().formatHex(token);
    }

    /** Returns whether the text has the length of a token from {@link #next}. */
    public static boolean isShapedLikeOne(String text) {
        return text.length() == 2 * LENGTH;
    }

    /**
     * Returns a random number from {@code least} to {@code most} inclusive, for a delay that must differ from the
     * peer's.
     */
    public static int between(int least, int most) {
        return BATCH.get().source.nextInt(least, most + 1);
    }

    /** Makes a test repeatable: while {@code task} runs, this thread's tokens come from {@code source}. */
    static void drawingFrom(RandomGenerator source, Runnable task) {
        BATCH.set(new Batch(source));
        try {
            task.run();
        } finally {
            BATCH.remove();
        }
    }
}

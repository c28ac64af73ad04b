package org.mcptt.sip.message;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.random.RandomGenerator;

/** Unguessable tags, branches and Call-IDs (RFC 3261 19.3). */
public final class Tokens {
    private static final int LENGTH = 10;

    private static final SecureRandom RANDOM = new SecureRandom();

    /** Drawn in batches, so that call threads neither share a lock nor make a system call for each token. */
    private record Batch(RandomGenerator source, ByteBuffer octets) {
        Batch(RandomGenerator source) {
            this(source, ByteBuffer.allocate(100 * LENGTH).limit(0));
        }
    }

    private static final ThreadLocal<Batch> BATCH = ThreadLocal.withInitial(() -> new Batch(RANDOM));

    private Tokens() {}

    /** 80 random bits in hexadecimal. */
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

    public static boolean isShapedLikeOne(String text) {
        return text.length() == 2 * LENGTH;
    }

    /** For a wait that the peer must not share. {@code most} is included. */
    public static int between(int least, int most) {
        return BATCH.get().source.nextInt(least, most + 1);
    }

    /** Lets a test repeat itself: the tokens of this thread come from {@code source} while {@code task} runs. */
    static void drawingFrom(RandomGenerator source, Runnable task) {
        BATCH.set(new Batch(source));
        try {
            task.run();
        } finally {
            BATCH.remove();
        }
    }
}

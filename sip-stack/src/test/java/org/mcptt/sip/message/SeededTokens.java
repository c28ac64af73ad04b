package org.mcptt.sip.message;

import java.util.SplittableRandom;

/** Gives other modules' tests the same tags, branches and Call-IDs in every run. */
public final class SeededTokens {
    private SeededTokens() {}

    public static void during(long seed, Runnable task) {
        Tokens.drawingFrom(new SplittableRandom(seed), task);
    }
}

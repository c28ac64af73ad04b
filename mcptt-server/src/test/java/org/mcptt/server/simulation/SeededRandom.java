package org.mcptt.server.simulation;

import java.util.List;
import java.util.SplittableRandom;

/** The seeded random source that makes every choice of the simulation in one run. */
final class SeededRandom {
    private final SplittableRandom random;

    SeededRandom(long seed) {
        // The generator of SIP tokens has the same seed. Splitting keeps the two sequences independent.
        random = new SplittableRandom(seed).split();
    }

    boolean chance(int percent) {
        return random.nextInt(100) < percent;
    }

    int below(int bound) {
        return random.nextInt(bound);
    }

    <T> T pick(List<T> choices) {
        return choices.get(below(choices.size()));
    }

    /** Returns a log-uniform delay in milliseconds. Short delays must be common, because they make messages cross. */
    int delayUpTo(int maxMillis) {
        return (int) StrictMath.pow(maxMillis, random.nextDouble());
    }
}

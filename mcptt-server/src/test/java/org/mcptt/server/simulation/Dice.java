package org.mcptt.server.simulation;

import java.util.List;
import java.util.SplittableRandom;

/** Every choice of one run. */
final class Dice {
    private final SplittableRandom random;

    Dice(long seed) {
        // Split, so that it does not run in step with the tokens, which have the same seed.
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

    /** Milliseconds, each order of magnitude as likely as the next: crossings need the short ones. */
    int pause(int longest) {
        return (int) StrictMath.pow(longest, random.nextDouble());
    }
}

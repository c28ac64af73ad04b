package org.mcptt.bench;

/**
 * Calls at a steady rate, from caller N to callee N in turn.
 *
 * @param hold seconds from the answer to the BYE
 */
record Load(int rate, int calls, double hold, int firstPair, int pairs, boolean emergency) {
    /** The users of most measurements. The last of them are kept for calls with speech, and for emergencies. */
    static final int PAIRS = 10_000;

    private static final int KEPT = 1000;
    private static final double HOLD = 0.2;

    static Load of(int rate, int seconds) {
        return new Load(rate, rate * seconds, HOLD, 0, PAIRS - 2 * KEPT, false);
    }

    static Load held(int calls, double seconds) {
        return new Load(500, calls, seconds, PAIRS - 2 * KEPT, KEPT, false);
    }

    static Load emergencies(int rate, int seconds) {
        return new Load(rate, rate * seconds, HOLD, PAIRS - KEPT, KEPT, true);
    }

    Load among(int allPairs) {
        return among(0, allPairs);
    }

    Load among(int first, int count) {
        return new Load(rate, calls, hold, first, count, emergency);
    }

    Load holding(double seconds) {
        return new Load(rate, calls, seconds, firstPair, pairs, emergency);
    }

    double seconds() {
        return (double) calls / rate;
    }
}

package org.mcptt.bench;

/**
 * A load of calls at a steady rate, from caller N to callee N in turn.
 *
 * @param hold the seconds from the answer to the BYE
 */
record Load(int rate, int calls, double hold, int firstPair, int pairs, boolean emergency) {
    /**
     * Most measurements use this many pairs of users. The last ones are reserved for calls with speech and for
     * emergencies.
     */
    static final int PAIRS = 10_000;

    private static final int RESERVED_PAIRS = 1000;
    private static final double HOLD = 0.2;

    static Load of(int rate, int seconds) {
        return new Load(rate, rate * seconds, HOLD, 0, PAIRS - 2 * RESERVED_PAIRS, false);
    }

    static Load held(int calls, double seconds) {
        return new Load(500, calls, seconds, PAIRS - 2 * RESERVED_PAIRS, RESERVED_PAIRS, false);
    }

    static Load emergencies(int rate, int seconds) {
        return new Load(rate, rate * seconds, HOLD, PAIRS - RESERVED_PAIRS, RESERVED_PAIRS, true);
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

package org.mcptt.bench;

/** The durations and repeat counts of a benchmark run. All times are in seconds. */
record Plan(boolean quick, int repeats, int warmUp, int trial, int step, int hold) {
    static final Plan FULL = new Plan(false, 3, 40, 10, 5, 60);
    static final Plan QUICK = new Plan(true, 2, 30, 4, 2, 5);
}

package org.mcptt.bench;

/** Thrown when the benchmark cannot continue. The message tells the user why. */
final class BenchFailure extends RuntimeException {
    BenchFailure(String message) {
        super(message);
    }

    BenchFailure(Exception cause) {
        super(cause.toString(), cause);
    }
}

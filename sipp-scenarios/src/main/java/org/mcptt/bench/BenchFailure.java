package org.mcptt.bench;

/** The benchmark cannot go on. The message says why, for its user. */
final class BenchFailure extends RuntimeException {
    BenchFailure(String message) {
        super(message);
    }

    BenchFailure(Exception cause) {
        super(cause.toString(), cause);
    }
}

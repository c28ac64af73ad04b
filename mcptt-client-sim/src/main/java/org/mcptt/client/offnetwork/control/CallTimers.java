package org.mcptt.client.offnetwork.control;

import java.time.Duration;
import java.util.function.BiFunction;
import java.util.function.IntFunction;

/**
 * Holds the off-network call timers and counters of TS 24.379 annexes B and C. A counter is the total number of
 * transmissions.
 *
 * @param patience the extra time to wait for a response after the last transmission, which the standard does not have
 */
public record CallTimers(
        Retry setup,
        Duration ringing,
        Retry release,
        Retry accept,
        Duration longestCall,
        Retry cancel,
        Duration ignoring,
        Duration longestEmergency,
        Duration answer,
        Duration patience) {
    private static final Duration REPEAT = Duration.ofMillis(40);

    public static final CallTimers DEFAULT = of((timer, usual) -> usual, (counter, usual) -> usual);

    /** Pairs a retransmission interval with the maximum number of transmissions. */
    public record Retry(Duration pause, int limit) {}

    /**
     * Builds the timers. Each function receives a name, such as TFP1 or CFP1, and its default, and returns the value to
     * use.
     */
    public static CallTimers of(
            BiFunction<String, Duration, Duration> timer, BiFunction<String, Integer, Integer> counter) {
        IntFunction<Retry> retry = n -> new Retry(timer.apply("TFP" + n, REPEAT), counter.apply("CFP" + n, 3));
        return new CallTimers(
                retry.apply(1),
                timer.apply("TFP2", Duration.ofSeconds(30)),
                retry.apply(3),
                retry.apply(4),
                timer.apply("TFP5", Duration.ofSeconds(255)),
                retry.apply(6),
                timer.apply("TFP7", Duration.ofSeconds(1)),
                timer.apply("TFP8", Duration.ofMinutes(3)),
                timer.apply("TFP9", Duration.ofSeconds(30)),
                timer.apply("patience", Duration.ofSeconds(1)));
    }
}

package org.mcptt.client.offnetwork.control;

import java.time.Duration;
import java.util.function.BiFunction;
import java.util.function.IntFunction;

/**
 * The timers and counters of TS 24.379 annexes B and C. A counter is the number of transmissions in all.
 *
 * @param patience ours: how long a reply is still taken after the last transmission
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

    /** A timer with its counter. */
    public record Retry(Duration pause, int limit) {}

    /** Each function is given a name, such as TFP1 or CFP1, and its usual value. */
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

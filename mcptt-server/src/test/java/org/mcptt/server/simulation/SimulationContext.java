package org.mcptt.server.simulation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.mcptt.sip.testing.FakeClock;

/**
 * The state that all parts of one run share: the fake clock, the seeded random source, the call flow, the coverage and
 * the violations. Times are in milliseconds from the start of the run.
 */
final class SimulationContext {
    /** The longest time for which a simulated thread delays a task. */
    static final int MAX_LAG_MS = 4;

    /** The timing tolerance of the invariants. It exceeds the delay of any chain of tasks across the threads. */
    static final int TOLERANCE_MS = 12 * MAX_LAG_MS;

    static final long NEVER = Long.MAX_VALUE / 2;

    private record Event(long time, Supplier<String> text) {}

    final FakeClock clock = new FakeClock();
    final SeededRandom random;
    final Map<CoveragePoint, Long> coverage = new EnumMap<>(CoveragePoint.class);

    /** The first violation of each invariant, in the order in which they occurred. */
    final Map<Rule, String> violations = new LinkedHashMap<>();

    private final List<Event> events = new ArrayList<>();

    /** The simulated thread that is running, or null if none is. */
    SimulatedThread currentThread;

    SimulationContext(long seed) {
        random = new SeededRandom(seed);
    }

    long now() {
        return clock.nanoTime() / 1_000_000;
    }

    /** Returns the number of events so far, which orders events within one millisecond. */
    int step() {
        return events.size();
    }

    void after(long millis, Runnable action) {
        clock.schedule(Duration.ofMillis(millis), action);
    }

    void cover(CoveragePoint point) {
        coverage.merge(point, 1L, Long::sum);
    }

    void coverIf(boolean seen, CoveragePoint point) {
        if (seen) {
            cover(point);
        }
    }

    /** Adds a line to the call flow. The text is built only if the flow is printed. */
    void trace(Supplier<String> text) {
        events.add(new Event(now(), text));
    }

    /** Records a violation and continues. An exception could be swallowed by the code under test. */
    void require(boolean holds, Rule rule, Supplier<String> otherwise) {
        if (!holds && !violations.containsKey(rule)) {
            String what = otherwise.get();
            violations.put(rule, what);
            trace(() -> "*** " + rule + ": " + what);
        }
    }

    void reportException(RuntimeException e) {
        require(
                false,
                Rule.ERRORS,
                () -> e + " at " + Arrays.stream(e.getStackTrace()).limit(6).toList());
    }

    String flow() {
        StringBuilder flow = new StringBuilder();
        for (Event event : events) {
            flow.append(String.format(Locale.ROOT, "%8.3f  %s\n", event.time / 1000.0, event.text.get()));
        }
        return flow.toString();
    }
}

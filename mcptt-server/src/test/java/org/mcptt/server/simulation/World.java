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

/** One run's clock and dice, and what has been seen in it. Times are milliseconds from its start. */
final class World {
    /** The longest that one of the server's threads keeps a task waiting. */
    static final int MAX_LAG = 4;

    /** Longer than any chain of hand-overs between those threads. No rule is judged more finely across them. */
    static final int SLACK = 12 * MAX_LAG;

    static final long NEVER = Long.MAX_VALUE / 2;

    private record Event(long time, Supplier<String> text) {}

    final FakeClock clock = new FakeClock();
    final Dice dice;
    final Map<Sight, Long> sights = new EnumMap<>(Sight.class);

    /** The first of each rule, in the order in which they came. */
    final Map<Rule, String> breaches = new LinkedHashMap<>();

    private final List<Event> events = new ArrayList<>();

    /** The server's thread that has the processor, if one has. */
    Lane running;

    World(long seed) {
        dice = new Dice(seed);
    }

    long now() {
        return clock.nanoTime() / 1_000_000;
    }

    /** Orders what happens within one millisecond. */
    int step() {
        return events.size();
    }

    void after(long millis, Runnable action) {
        clock.schedule(Duration.ofMillis(millis), action);
    }

    void saw(Sight sight) {
        sights.merge(sight, 1L, Long::sum);
    }

    void sawIf(boolean seen, Sight sight) {
        if (seen) {
            saw(sight);
        }
    }

    /** Adds a line to the call flow. It is only written out if someone reads it. */
    void note(Supplier<String> text) {
        events.add(new Event(now(), text));
    }

    /** Notes a breach and goes on: thrown, it could be swallowed by the code that it accuses. */
    void require(boolean holds, Rule rule, Supplier<String> otherwise) {
        if (!holds && !breaches.containsKey(rule)) {
            String what = otherwise.get();
            breaches.put(rule, what);
            note(() -> "*** " + rule + ": " + what);
        }
    }

    void threw(RuntimeException e) {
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

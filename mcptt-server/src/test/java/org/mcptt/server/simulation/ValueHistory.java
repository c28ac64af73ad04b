package org.mcptt.server.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * The values that a setting has had over time. The server may base a decision on any value that was current while it
 * served the request.
 */
final class ValueHistory<T> {
    private record Entry<T>(long since, T value) {}

    private final List<Entry<T>> entries = new ArrayList<>();

    void set(long now, T value) {
        entries.add(new Entry<>(now, value));
    }

    T latest() {
        return entries.get(entries.size() - 1).value;
    }

    /** Returns true if the value passed the test at any moment since the given time, within the tolerance. */
    boolean matchedSince(long time, Predicate<T> test) {
        for (int i = entries.size() - 1; i >= 0; i--) {
            if (test.test(entries.get(i).value)) {
                return true;
            }
            if (entries.get(i).since < time - SimulationContext.TOLERANCE_MS) {
                break;
            }
        }
        return false;
    }
}

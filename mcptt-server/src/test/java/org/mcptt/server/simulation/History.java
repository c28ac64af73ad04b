package org.mcptt.server.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The values that something has had. A decision may rest on any that held while its request was being served. */
final class History<T> {
    private record Entry<T>(long since, T value) {}

    private final List<Entry<T>> entries = new ArrayList<>();

    void set(long now, T value) {
        entries.add(new Entry<>(now, value));
    }

    T latest() {
        return entries.get(entries.size() - 1).value;
    }

    /** Whether it was so at any time from then on. */
    boolean since(long time, Predicate<T> test) {
        for (int i = entries.size() - 1; i >= 0; i--) {
            if (test.test(entries.get(i).value)) {
                return true;
            }
            if (entries.get(i).since < time - World.SLACK) {
                break;
            }
        }
        return false;
    }
}

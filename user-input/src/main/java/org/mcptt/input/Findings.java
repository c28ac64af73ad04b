package org.mcptt.input;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Collects the errors and warnings (remarks) found in a set of input files, so that one run can report them all. */
public final class Findings {
    /** The limit stops a column that is wrong in every row from flooding the log. */
    private static final int MAX_SHOWN = 1000;

    private final boolean stopsAtFirst;
    private final Map<String, Location> errors = new LinkedHashMap<>();
    private final Map<String, Location> remarks = new LinkedHashMap<>();

    public Findings() {
        this(false);
    }

    Findings(boolean stopsAtFirst) {
        this.stopsAtFirst = stopsAtFirst;
    }

    public void add(InputException error) {
        if (stopsAtFirst) {
            throw error;
        }
        if (!error.followsFromAnother()) {
            errors.putIfAbsent(String.valueOf(error.getMessage()), error.location());
        }
    }

    public void remark(Location location, String remark) {
        remarks.putIfAbsent(location.describe(remark), location);
    }

    /**
     * Runs a step and returns its result. If the step throws {@link InputException}, records the error and returns
     * empty.
     */
    public <T> Optional<T> attempt(Supplier<T> step) {
        try {
            return Optional.of(step.get());
        } catch (InputException error) {
            add(error);
            return Optional.empty();
        }
    }

    /** If there are any errors, throws one {@link InputException} with a line for each. */
    public void requireNoMistake() {
        if (!errors.isEmpty()) {
            throw new InputException(errors.values().iterator().next(), String.join("\n", lines(errors)), false);
        }
    }

    public List<String> remarks() {
        return lines(remarks);
    }

    /** Returns the messages sorted by file, and by line within each file. */
    private static List<String> lines(Map<String, Location> found) {
        Map<String, Integer> files = new HashMap<>();
        found.values().forEach(location -> files.putIfAbsent(location.file(), files.size()));
        Comparator<Location> order = Comparator.<Location>comparingInt(place -> files.getOrDefault(place.file(), 0))
                .thenComparingInt(Location::line);
        Stream<String> shown = found.entrySet().stream()
                .sorted(Map.Entry.comparingByValue(order))
                .limit(MAX_SHOWN)
                .map(Map.Entry::getKey);
        int more = found.size() - MAX_SHOWN;
        return Stream.concat(shown, more > 0 ? Stream.of("and " + more + " more") : Stream.empty())
                .toList();
    }
}

package org.mcptt.input;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What is wrong, and what is only suspect, in a set of files: collected so that one run shows it all. */
public final class Findings {
    /** A column that is wrong in every row should not fill a log. */
    private static final int MOST_SHOWN = 1000;

    private final boolean stopsAtFirst;
    private final Map<String, Location> mistakes = new LinkedHashMap<>();
    private final Map<String, Location> remarks = new LinkedHashMap<>();

    public Findings() {
        this(false);
    }

    Findings(boolean stopsAtFirst) {
        this.stopsAtFirst = stopsAtFirst;
    }

    public void add(InputException mistake) {
        if (stopsAtFirst) {
            throw mistake;
        }
        if (!mistake.followsFromAnother()) {
            mistakes.putIfAbsent(String.valueOf(mistake.getMessage()), mistake.location());
        }
    }

    public void remark(Location location, String remark) {
        remarks.putIfAbsent(location.describe(remark), location);
    }

    /** The result of a step, or empty if it met a mistake, which is then noted. */
    public <T> Optional<T> attempt(Supplier<T> step) {
        try {
            return Optional.of(step.get());
        } catch (InputException mistake) {
            add(mistake);
            return Optional.empty();
        }
    }

    /** Throws one {@link InputException} with a line for each mistake, if there is any. */
    public void requireNoMistake() {
        if (!mistakes.isEmpty()) {
            throw new InputException(mistakes.values().iterator().next(), String.join("\n", lines(mistakes)), false);
        }
    }

    public List<String> remarks() {
        return lines(remarks);
    }

    /** File by file, and from the top of each. */
    private static List<String> lines(Map<String, Location> found) {
        Map<String, Integer> files = new HashMap<>();
        found.values().forEach(location -> files.putIfAbsent(location.file(), files.size()));
        Comparator<Location> order = Comparator.<Location>comparingInt(place -> files.getOrDefault(place.file(), 0))
                .thenComparingInt(Location::line);
        Stream<String> shown = found.entrySet().stream()
                .sorted(Map.Entry.comparingByValue(order))
                .limit(MOST_SHOWN)
                .map(Map.Entry::getKey);
        int more = found.size() - MOST_SHOWN;
        return Stream.concat(shown, more > 0 ? Stream.of("and " + more + " more") : Stream.empty())
                .toList();
    }
}

package org.mcptt.input;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeSet;

/** Suggests the word that was probably meant. */
public final class Spelling {
    private static final int MAX_LISTED = 12;

    private Spelling() {}

    /** Builds a message such as {@code unknown key 'domian'; did you mean 'domain'?}. */
    public static String unknown(String kind, String word, Collection<String> known) {
        String problem = "unknown " + kind + " '" + word + "'";
        TreeSet<String> sorted = new TreeSet<>(known);
        if (sorted.isEmpty()) {
            return problem + "; none is defined";
        }
        String typed = word.toLowerCase(Locale.ROOT);
        String nearest = sorted.stream()
                .min(Comparator.comparingInt(candidate -> distance(typed, candidate)))
                .orElseThrow();
        boolean close = distance(typed, nearest) <= Math.max(2, typed.length() / 2);
        return close || sorted.size() > MAX_LISTED
                ? problem + "; did you mean '" + nearest + "'?"
                : problem + "; the nearest is '" + nearest + "', of: " + String.join(", ", sorted);
    }

    /** Returns the nearest known word, if it is at most {@code edits} edits away. Letter case is ignored. */
    public static Optional<String> near(String word, Collection<String> known, int edits) {
        String typed = word.toLowerCase(Locale.ROOT);
        return known.stream()
                .filter(candidate -> Math.abs(candidate.length() - typed.length()) <= edits)
                .filter(candidate -> distance(typed, candidate) <= edits)
                .min(Comparator.<String>comparingInt(candidate -> distance(typed, candidate))
                        .thenComparing(Comparator.naturalOrder()));
    }

    /** Computes the Levenshtein distance. */
    private static int distance(String typed, String candidate) {
        String other = candidate.toLowerCase(Locale.ROOT);
        int[] row = new int[other.length() + 1];
        for (int j = 0; j < row.length; j++) {
            row[j] = j;
        }
        for (int i = 1; i <= typed.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j < row.length; j++) {
                int replace = diagonal + (typed.charAt(i - 1) == other.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[other.length()];
    }
}

package org.mcptt.server.config.users;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mcptt.input.CsvTable;
import org.mcptt.input.Findings;
import org.mcptt.input.Spelling;
import org.mcptt.input.Words;
import org.mcptt.server.identity.profile.Right;

/** Interprets the heading row of a users spreadsheet: it maps each column to a {@link Column} or to a right. */
final class Headings {
    /** Matches a suffix that a heading may have: a note in brackets, or a number as in "Public identity 2". */
    private static final Pattern SUFFIX = Pattern.compile("(\\s*[(\\[][^)\\]]*[)\\]]|[\\s_#-]*\\d+)\\s*$");

    private static final int MAX_LENGTH = 100;

    /** The headings that we recognise, indexed by {@link Words#key}. */
    private static final Map<String, String> KNOWN = known();

    private final Map<Integer, Column> columns = new LinkedHashMap<>();
    private final Map<Integer, Right> rights = new LinkedHashMap<>();
    private final CsvTable.Row row;
    private final Findings findings;
    private final List<String> names;
    private final Set<Column> misspelt = EnumSet.noneOf(Column.class);

    Headings(CsvTable.Row row, Findings findings) {
        this.row = row;
        this.findings = findings;
        this.names = row.cells().stream().map(Words::tidy).toList();
        // If there is a column such as "MCPTT ID", then a column "ID" or "User" is the operator's own data.
        boolean namedId =
                names.stream().anyMatch(name -> isId(name) && Words.key(name).startsWith("mcptt"));
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            if (namedId && isId(name) && !Words.key(name).startsWith("mcptt")) {
                findings.remark(row.location(), "the column '" + name + "' is ignored");
            } else if (!name.isEmpty() && !name.startsWith("#")) {
                interpret(i, name);
            }
        }
    }

    static boolean isKnown(String heading) {
        return heading.length() <= MAX_LENGTH
                && (column(heading).isPresent() || right(heading).isPresent());
    }

    Map<Integer, Column> columns() {
        return columns;
    }

    Map<Integer, Right> rights() {
        return rights;
    }

    String name(int index) {
        return index < names.size() ? names.get(index) : "";
    }

    String name(Column column) {
        return columns.entrySet().stream()
                .filter(entry -> entry.getValue() == column)
                .map(entry -> name(entry.getKey()))
                .findFirst()
                .orElse(column.key());
    }

    /** Returns the number of columns up to and including the last one that has a heading. */
    int width() {
        int width = names.size();
        while (name(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    /** Returns whether the column is present, and reports an error if it is not. */
    boolean require(Column column) {
        if (!columns.containsValue(column) && !misspelt.contains(column)) {
            findings.add(row.location()
                    .error("there is no column '" + column.key() + "' (or '"
                            + column.names().get(1) + "')"));
        }
        return columns.containsValue(column);
    }

    private void interpret(int index, String name) {
        Optional<Column> column = column(name);
        Optional<Right> right = right(name);
        if (column.isPresent()) {
            if (!column.get().isList()) {
                requireUnique(columns, column.get(), name);
            }
            columns.put(index, column.get());
        } else if (right.isPresent()) {
            requireUnique(rights, right.get(), name);
            rights.put(index, right.get());
        } else {
            unknown(name);
        }
    }

    private <T> void requireUnique(Map<Integer, T> seen, T meaning, String name) {
        seen.forEach((index, earlier) -> {
            if (earlier.equals(meaning)) {
                findings.add(row.location()
                        .error("the columns '" + name(index) + "' and '" + name + "' mean the same; keep one"));
            }
        });
    }

    /**
     * Handles an unknown heading. It is normally ignored, because operators keep their own columns in a spreadsheet.
     * But one that looks like a misspelling is an error, because ignoring a misspelt "may call" would lift a
     * restriction.
     */
    private void unknown(String name) {
        String key = Words.key(name);
        Optional<String> suggestion = Spelling.near(
                        key, KNOWN.keySet(), key.length() < 5 ? 0 : key.length() < 7 ? 1 : key.length() < 16 ? 2 : 3)
                .or(() -> KNOWN.keySet().stream()
                        .filter(each -> isAnagram(key, each))
                        .findFirst())
                .map(KNOWN::get);
        if (suggestion.isPresent() || name.toLowerCase(Locale.ROOT).matches("(may|deny|disabled|blocked)\\b.*")) {
            suggestion.flatMap(Column::find).ifPresent(misspelt::add);
            findings.add(row.location()
                    .error(Spelling.unknown(
                                    "column", name, suggestion.map(List::of).orElse(List.copyOf(KNOWN.values())))
                            + " To have it ignored, start its heading with #"));
        } else {
            findings.remark(row.location(), "the column '" + name + "' is ignored");
        }
    }

    private static Map<String, String> known() {
        Map<String, String> known = new HashMap<>();
        Stream.of(Column.values()).forEach(column -> column.names().forEach(each -> known.put(Words.key(each), each)));
        for (String right : RightNames.all()) {
            known.put(Words.key(right), right);
            known.put(Words.key("allow-" + right), "allow-" + right);
        }
        return known;
    }

    /**
     * Detects an anagram such as "rloe" for "role". In so short a word, edit distance cannot tell a typo from a
     * different word.
     */
    private static boolean isAnagram(String typed, String known) {
        return typed.length() > 3
                && Arrays.equals(
                        typed.chars().sorted().toArray(), known.chars().sorted().toArray());
    }

    private static boolean isId(String heading) {
        return column(heading).equals(Optional.of(Column.ID));
    }

    private static Optional<Column> column(String heading) {
        return spellings(heading).flatMap(name -> Column.find(name).stream()).findFirst();
    }

    private static Optional<Right> right(String heading) {
        return spellings(heading)
                .flatMap(name -> RightNames.find(name).stream())
                .findFirst();
    }

    private static Stream<String> spellings(String heading) {
        return heading.startsWith("#")
                ? Stream.empty()
                : Stream.of(heading, SUFFIX.matcher(heading).replaceFirst(""));
    }
}

package org.mcptt.input;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * Reads a CSV file as a spreadsheet saves it. It accepts any of the usual separators, rows above the headings, and
 * empty rows.
 */
public final class CsvTable {
    private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
    private static final int MAX_ROWS_ABOVE_HEADINGS = 100;

    /** One row of the table. Its cells have no leading or trailing whitespace. */
    public record Row(Location location, List<String> cells) {
        /** Returns a cell, or an empty string if the column is beyond the end of the row. */
        public String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }
    }

    private final String file;
    private final String text;
    private final char separator;
    private final Row headings;

    private CsvTable(String file, String text, char separator, Row headings) {
        this.file = file;
        this.text = text;
        this.separator = separator;
        this.headings = headings;
    }

    /**
     * Reads the file. It picks the separator and the heading row that give the most cells that {@code known} accepts.
     */
    public static CsvTable read(Path path, Predicate<String> known, Findings findings) {
        String file = path.toString();
        String text = TextFile.read(path, findings);
        CsvTable best = null;
        long bestScore = 0;
        for (char separator : SEPARATORS) {
            List<Row> top = new ArrayList<>();
            CSVFormat lenient = format(separator)
                    .setTrailingData(true)
                    .setLenientEof(true)
                    .setMaxRows(MAX_ROWS_ABOVE_HEADINGS)
                    .get();
            parse(file, text, lenient, top::add);
            for (Row row : top) {
                // If no heading is known, the widest row wins, so that errors are reported against it.
                long score = (row.cells().stream().filter(known).count() << 16)
                        + Math.min(
                                row.cells().stream()
                                        .filter(cell -> !cell.isEmpty())
                                        .count(),
                                0xFFFF);
                if (score > bestScore) {
                    best = new CsvTable(file, text, separator, row);
                    bestScore = score;
                }
            }
        }
        if (best == null) {
            throw new Location(file, 1).error("the file is empty");
        }
        return best;
    }

    public Row headings() {
        return headings;
    }

    /**
     * Passes each row below the headings to the action, except empty rows and repeated headings. Returns how many it
     * passed.
     */
    public int forEachRow(Consumer<Row> action) {
        int start = 0;
        for (int line = 1; line < headings.location().line(); line++) {
            start = text.indexOf('\n', start) + 1;
        }
        String table = "\n".repeat(headings.location().line() - 1) + text.substring(start);
        int[] count = {0};
        parse(file, table, format(separator).get(), row -> {
            if (!row.cells().equals(headings.cells())) {
                count[0]++;
                action.accept(row);
            }
        });
        return count[0];
    }

    private static CSVFormat.Builder format(char separator) {
        return CSVFormat.RFC4180.builder().setDelimiter(separator).setIgnoreSurroundingSpaces(true);
    }

    private static void parse(String file, String text, CSVFormat format, Consumer<Row> action) {
        int line = 1;
        try (CSVParser parser = format.parse(new StringReader(text))) {
            for (Iterator<CSVRecord> records = parser.iterator(); records.hasNext(); ) {
                List<String> cells =
                        records.next().stream().map(CsvTable::trimmed).toList();
                if (!cells.stream().allMatch(String::isEmpty)) {
                    action.accept(new Row(new Location(file, line), cells));
                }
                line = (int) parser.getCurrentLineNumber() + 1;
            }
        } catch (IOException | UncheckedIOException e) {
            throw new Location(file, line)
                    .error("a cell that opens with a quote does not end with one; write a quote within a cell as \"\"");
        }
    }

    private static String trimmed(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isBlank(cell.charAt(start))) {
            start++;
        }
        while (end > start && isBlank(cell.charAt(end - 1))) {
            end--;
        }
        return cell.substring(start, end);
    }

    private static boolean isBlank(char c) {
        return c <= ' ' || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B';
    }
}

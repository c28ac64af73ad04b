package org.mcptt.input;

/**
 * A position in an input file.
 *
 * @param line the line number, counted from 1; 0 means the whole file
 */
public record Location(String file, int line) {
    public InputException error(String cause) {
        return new InputException(this, describe(cause), false);
    }

    /** Describes this location for use in a message about {@code here}. The file name is left out if it is the same. */
    public String seenFrom(Location here) {
        return file.equals(here.file) ? "on line " + line : "in " + file + ":" + line;
    }

    /** Formats {@code file:line: remark} as one line, even if the remark contains line breaks. */
    public String describe(String remark) {
        return (file + (line > 0 ? ":" + line : "") + ": " + remark).replaceAll("[\\p{Cc}\\u2028\\u2029]+", " ");
    }
}

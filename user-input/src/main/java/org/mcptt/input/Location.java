package org.mcptt.input;

/**
 * A place in a file.
 *
 * @param line counted from 1; 0 means the file as a whole
 */
public record Location(String file, int line) {
    public InputException error(String cause) {
        return new InputException(this, describe(cause), false);
    }

    /** How a message about {@code here} refers to this place. */
    public String seenFrom(Location here) {
        return file.equals(here.file) ? "on line " + line : "in " + file + ":" + line;
    }

    /** One line, {@code file:line: remark}, whatever the remark quotes. */
    public String describe(String remark) {
        return (file + (line > 0 ? ":" + line : "") + ": " + remark).replaceAll("[\\p{Cc}\\u2028\\u2029]+", " ");
    }
}

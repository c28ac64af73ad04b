package org.mcptt.input;

/**
 * A place in a file.
 *
 * @param line counted from 1; 0 means the file as a whole
 */
public record Location(String file, int line) {
    public InputException error(String cause) {
        return new InputException(describe(cause));
    }

    /** One line, {@code file:line: remark}, whatever the remark quotes. */
    public String describe(String remark) {
        return (file + (line > 0 ? ":" + line : "") + ": " + remark).replaceAll("[\\p{Cc}\\u2028\\u2029]+", " ");
    }
}

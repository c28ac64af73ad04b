package org.mcptt.input;

/** Mistakes in something a person wrote. The message is what to show them: a line for each, with file, line and cause. */
public final class InputException extends RuntimeException {
    private final Location location;
    private final boolean followsFromAnother;

    InputException(Location location, String message, boolean followsFromAnother) {
        super(message, null, false, false);
        this.location = location;
        this.followsFromAnother = followsFromAnother;
    }

    Location location() {
        return location;
    }

    /** Whether mending a mistake that is already noted mends this one too. */
    boolean followsFromAnother() {
        return followsFromAnother;
    }
}

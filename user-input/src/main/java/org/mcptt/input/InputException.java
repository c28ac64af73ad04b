package org.mcptt.input;

/**
 * Reports errors in a user's input. The message is meant for the user, and has a line for each error with its file,
 * line and cause.
 */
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

    /** Returns whether this error is only a consequence of one that is already recorded. */
    boolean followsFromAnother() {
        return followsFromAnother;
    }
}

package org.mcptt.input;

/** A mistake in something a person wrote. The message is the one line to show them: file, line and cause. */
public final class InputException extends RuntimeException {
    InputException(String message) {
        super(message, null, false, false);
    }
}

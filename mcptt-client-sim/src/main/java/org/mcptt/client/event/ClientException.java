package org.mcptt.client.event;

import static java.util.Objects.requireNonNull;

/** Signals that the client could not carry out a command. The message is suitable for showing to the user. */
public final class ClientException extends RuntimeException {
    public ClientException(String message) {
        super(Event.printable(message));
    }

    @Override
    public String getMessage() {
        return requireNonNull(super.getMessage());
    }
}

package org.mcptt.client.event;

import static java.util.Objects.requireNonNull;

/** The client could not do what it was asked. The message is fit for the user. */
public final class ClientException extends RuntimeException {
    public ClientException(String message) {
        super(Event.printable(message));
    }

    @Override
    public String getMessage() {
        return requireNonNull(super.getMessage());
    }
}

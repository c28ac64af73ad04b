package org.mcptt.server.store;

import java.nio.file.AccessDeniedException;

/** Thrown when the store cannot be opened, read or restored. The message tells the operator why. */
public final class StoreException extends RuntimeException {
    StoreException(String message) {
        super(message);
    }

    StoreException(String what, Exception cause) {
        super(
                what + ": " + (cause instanceof AccessDeniedException ? "permission denied for " : "")
                        + cause.getMessage(),
                cause);
    }
}

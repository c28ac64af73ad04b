package org.mcptt.server.store;

import java.nio.file.AccessDeniedException;

/** The store cannot be used as asked. The message says why, for the operator. */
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

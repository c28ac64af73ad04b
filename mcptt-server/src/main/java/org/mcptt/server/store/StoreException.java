package org.mcptt.server.store;

/** The store cannot be used as asked. The message says why, for the operator. */
public final class StoreException extends RuntimeException {
    StoreException(String message) {
        super(message);
    }

    StoreException(String what, Exception cause) {
        super(
                what + ": " + (cause instanceof java.nio.file.AccessDeniedException ? "permission denied for " : "")
                        + cause.getMessage(),
                cause);
    }
}

package org.mcptt.server.cli;

/** An admin command could not be carried out. The message is all that the operator is shown. */
final class AdminFailure extends RuntimeException {
    /** 1 if the server could not be asked or could not do it, and 2 if the command was at fault. */
    final int exitCode;

    AdminFailure(int exitCode, String message) {
        super(message, null, false, false);
        this.exitCode = exitCode;
    }
}

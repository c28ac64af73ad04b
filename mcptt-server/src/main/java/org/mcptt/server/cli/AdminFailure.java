package org.mcptt.server.cli;

/** An admin command could not be carried out. The message is all that the operator is shown. */
final class AdminFailure extends RuntimeException {
    /** The exit code is 1 if the server was unreachable or failed, and 2 if the command was wrong. */
    final int exitCode;

    AdminFailure(int exitCode, String message) {
        super(message, null, false, false);
        this.exitCode = exitCode;
    }
}

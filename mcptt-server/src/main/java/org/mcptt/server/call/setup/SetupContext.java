package org.mcptt.server.call.setup;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.support.LogLine;

/**
 * Performs every side effect that a service needs while it decides about a call. A dry run has an implementation that
 * does nothing, so no service has to know whether the call is real. {@code DryRunTest} fails if a service bypasses it.
 */
public interface SetupContext {

    /** The result of a check. */
    enum Result {
        PASSED,
        WAIVED,
        FAILED
    }

    OutOfDialogSender sender();

    /** Receives the result of each check as it is made. A dry run lists them for the operator. */
    void checked(String check, Result result);

    /** Writes a warning to the log. */
    void warn(LogLine line);

    /** Authorises one call from the user to the target. Completes on the call's thread once every member knows of it. */
    CompletableFuture<?> grant(
            OneTimeAuthorisations in, String userId, String targetId, OneTimeAuthorisations.Grant grant);

    /** Uses up the user's authorisation to call the target, and returns empty if there is none. */
    Optional<OneTimeAuthorisations.Grant> claim(OneTimeAuthorisations from, String userId, String targetId);
}

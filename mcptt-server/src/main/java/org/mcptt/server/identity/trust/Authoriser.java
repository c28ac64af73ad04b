package org.mcptt.server.identity.trust;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.support.Refusal;

/** Performs MCPTT service authorisation: decides which user a client acts as (TS 24.379 7.3). */
public interface Authoriser extends AutoCloseable {
    /**
     * Returns the authoriser for a system without an identity server. It ignores tokens, and picks the user whose
     * profile lists the public identity.
     */
    static Authoriser byListedIdentity(UserDirectory directory) {
        return (publicIdentity, token) -> CompletableFuture.completedFuture(directory.owner(publicIdentity));
    }

    /**
     * Completes, on any thread, with the authorised user, or empty if the request does not ask for authorisation. Fails
     * with a {@link Refusal} if authorisation is denied.
     */
    CompletableFuture<Optional<User>> authorise(String publicIdentity, Optional<String> token);

    /** Returns whether a token names the user, in which case a client may use any public identity. */
    default boolean needsTokens() {
        return false;
    }

    @Override
    default void close() {}
}

package org.mcptt.server.identity.trust;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.support.Refusal;

/** Decides which user a client is (TS 24.379 7.3). */
public interface Authoriser extends AutoCloseable {
    /** Without an identity server, a public identity is the user's who has it listed, and tokens mean nothing. */
    static Authoriser byListedIdentity(UserDirectory directory) {
        return (publicIdentity, token) -> CompletableFuture.completedFuture(directory.owner(publicIdentity));
    }

    /** Completes, on any thread, with no user if the request does not ask to be one, or fails with a {@link Refusal}. */
    CompletableFuture<Optional<User>> authorise(String publicIdentity, Optional<String> token);

    /** Whether a client may use any public identity, since its token names the user. */
    default boolean needsTokens() {
        return false;
    }

    @Override
    default void close() {}
}

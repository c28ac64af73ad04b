package org.mcptt.server.identity.registry;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.body.AnswerMode;

/**
 * A client that is authorised as a user, under one public identity.
 *
 * @param clientId empty until the client gives one
 * @param registration the key of the registration that it lives by; empty for any of the identity's
 */
@WireName("Binding")
public record Binding(
        String userId,
        String publicIdentity,
        String clientId,
        String registration,
        Instant since,
        @Nullable PublishedSetting setting) {

    /** What stands for the client in a document. */
    public String name() {
        return clientId.isEmpty() ? publicIdentity : clientId;
    }

    public Optional<AnswerMode> answerMode() {
        return Optional.ofNullable(setting).map(PublishedSetting::mode);
    }

    /** Whether both are one client of one user, whatever it has refreshed or published since. */
    public boolean isSameAs(Binding other) {
        return userId.equals(other.userId)
                && publicIdentity.equals(other.publicIdentity)
                && ((clientId.isEmpty() || other.clientId.isEmpty())
                        ? registration.isEmpty()
                                || other.registration.isEmpty()
                                || registration.equals(other.registration)
                        : clientId.equals(other.clientId));
    }

    boolean livesBy(Registration one) {
        return registration.isEmpty() || one.key().equals(registration);
    }

    boolean hasExpiredSetting(Instant now) {
        return setting != null && !setting.expires().isAfter(now);
    }

    Binding with(@Nullable PublishedSetting published) {
        return new Binding(userId, publicIdentity, clientId, registration, since, published);
    }
}

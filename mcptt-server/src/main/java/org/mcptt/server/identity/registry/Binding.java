package org.mcptt.server.identity.registry;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.support.WireName;
import org.mcptt.sip.body.AnswerMode;

/**
 * Binds an MCPTT client, under one public user identity, to the user that it is authorised as (TS 24.379 7.3).
 *
 * @param clientId the MCPTT client ID; empty until the client gives one
 * @param registration the key of the registration that keeps the binding alive; if empty, any registration of the
 *     identity does
 */
@WireName("Binding")
public record Binding(
        String userId,
        String publicIdentity,
        String clientId,
        String registration,
        Instant since,
        @Nullable PublishedSetting setting) {

    /** Returns the name of the client in XML documents: its client ID, or else its public identity. */
    public String name() {
        return clientId.isEmpty() ? publicIdentity : clientId;
    }

    public Optional<AnswerMode> answerMode() {
        return Optional.ofNullable(setting).map(PublishedSetting::mode);
    }

    /** Returns whether both bind the same client to the same user, regardless of later refreshes and settings. */
    public boolean isSameAs(Binding other) {
        return userId.equals(other.userId)
                && publicIdentity.equals(other.publicIdentity)
                && ((clientId.isEmpty() || other.clientId.isEmpty())
                        ? registration.isEmpty()
                                || other.registration.isEmpty()
                                || registration.equals(other.registration)
                        : clientId.equals(other.clientId));
    }

    boolean dependsOn(Registration one) {
        return !one.otherService() && (registration.isEmpty() || one.key().equals(registration));
    }

    boolean hasExpiredSetting(Instant now) {
        return setting != null && !setting.expires().isAfter(now);
    }

    Binding on(String registrationKey) {
        return new Binding(userId, publicIdentity, clientId, registrationKey, since, setting);
    }

    Binding madeAt(Instant time) {
        return new Binding(userId, publicIdentity, clientId, registration, time, setting);
    }

    Binding with(@Nullable PublishedSetting published) {
        return new Binding(userId, publicIdentity, clientId, registration, since, published);
    }
}

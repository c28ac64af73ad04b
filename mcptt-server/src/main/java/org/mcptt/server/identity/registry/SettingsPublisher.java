package org.mcptt.server.identity.registry;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.body.PocSettings;

/** Applies a PUBLISH of service settings to the registry (TS 24.379 7.3.3 to 7.3.5, RFC 3903 6). */
public final class SettingsPublisher {
    private final Registry registry;

    /**
     * The content of a PUBLISH request.
     *
     * @param user the user that the client is authorised as, if this request can authorise it
     * @param named the MCPTT ID that the body names
     * @param ifMatch the entity tag of the publication that it refreshes, modifies or removes
     * @param entityTag the entity tag of the new publication
     * @param from selects the registration of the device that sent the request
     * @param registers whether the request also counts as a registration, if the core has reported none
     */
    public record Publication(
            String publicIdentity,
            String clientId,
            Optional<User> user,
            Optional<String> named,
            Optional<String> ifMatch,
            Optional<PocSettings> body,
            String entityTag,
            Instant expires,
            Predicate<Registration> from,
            boolean registers) {}

    public SettingsPublisher(Registry registry) {
        this.registry = registry;
    }

    /** Applies the publication. If it fails with a {@link Refusal}, nothing has changed. */
    public CompletableFuture<RegistrationRecord> publish(Publication publication, Instant now) {
        return registry.withLock(
                publication.publicIdentity(),
                publication.user().stream().toList(),
                () -> registry.changeOrUndo(
                        publication.publicIdentity(),
                        now,
                        record -> apply(registered(record, publication), publication, now)));
    }

    private static RegistrationRecord registered(RegistrationRecord record, Publication publication) {
        return record.registrations().isEmpty() && publication.registers()
                ? record.withRegistrations(List.of(Registration.opaque("", publication.expires())))
                : record;
    }

    private RegistrationRecord apply(RegistrationRecord record, Publication publication, Instant now) {
        Optional<Registration> senderRegistration = RegistrationRecord.last(record.registrations(), publication.from());
        Binding old = find(record, publication, senderRegistration).orElse(null);
        // A PUBLISH with only settings, which names its user and has no token, does not log the user on again (TS
        // 24.379 7.3.4).
        boolean logsOn = publication.user().isPresent() && publication.named().isEmpty();
        if (record.registrations().isEmpty() || (record.bindings().isEmpty() && !logsOn)) {
            throw unbound(publication);
        }
        if (publication.ifMatch().isPresent() && old == null) {
            throw Refusal.explained(412, "no publication has this entity tag");
        }
        Binding binding = publication
                .user()
                .map(user -> registry.bind(
                        user,
                        record.publicIdentity(),
                        publication.clientId(),
                        old == null ? senderRegistration.map(Registration::key).orElse("") : old.registration(),
                        old,
                        now))
                .or(() -> Optional.ofNullable(old))
                .orElseThrow(() -> unbound(publication));
        if (publication.named().filter(id -> !id.equals(binding.userId())).isPresent()) {
            throw Refusal.explained(403, "mcptt-request-uri names another user");
        }
        if (!publication.expires().isAfter(now)) {
            return record.replacing(old, null);
        }
        Optional<AnswerMode> mode = publication.body().isPresent()
                ? publication.body().get().answerModeOf(binding.clientId())
                : binding.answerMode();
        return record.replacing(
                old,
                binding.with(new PublishedSetting(publication.entityTag(), mode.orElse(null), publication.expires())));
    }

    private static Optional<Binding> find(
            RegistrationRecord record, Publication publication, Optional<Registration> senderRegistration) {
        if (publication.ifMatch().isPresent()) {
            return record.binding(
                    "",
                    binding -> binding.setting() != null
                            && binding.setting()
                                    .entityTag()
                                    .equals(publication.ifMatch().get()));
        }
        Predicate<Binding> unnamed = binding ->
                publication.clientId().isEmpty() || binding.clientId().isEmpty();
        return record.binding(
                        publication.clientId(),
                        unnamed.and(binding -> senderRegistration.equals(record.registrationOf(binding))))
                .or(() -> record.binding("", unnamed));
    }

    private static Refusal unbound(Publication publication) {
        return McpttWarning.UNKNOWN_USER.because(publication.publicIdentity() + " is not bound to a user");
    }
}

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

/** What a PUBLISH of settings does to an enrolment (TS 24.379 7.3.3 to 7.3.5, RFC 3903 6). */
public final class SettingsPublisher {
    private final Registry registry;

    /**
     * A PUBLISH.
     *
     * @param user whom the client is authorised as, if this request can authorise it
     * @param named the MCPTT ID that the body says it is about
     * @param ifMatch the entity tag that it refreshes, modifies or removes
     * @param entityTag the tag that it will have
     * @param from picks the registration that the request came by
     * @param registers whether it stands in for a registration that the core never reported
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

    /** Throws {@link Refusal}, and then changes nothing. */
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
        Optional<Registration> home = RegistrationRecord.last(record.registrations(), publication.from());
        Binding old = find(record, publication, home).orElse(null);
        // Settings alone, which name their user and bear no token, do not log on again (TS 24.379 7.3.4).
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
                        old == null ? home.map(Registration::key).orElse("") : old.registration(),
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
            RegistrationRecord record, Publication publication, Optional<Registration> home) {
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
                        publication.clientId(), unnamed.and(binding -> home.equals(record.registrationOf(binding))))
                .or(() -> record.binding("", unnamed));
    }

    private static Refusal unbound(Publication publication) {
        return McpttWarning.UNKNOWN_USER.because(publication.publicIdentity() + " is not bound to a user");
    }
}

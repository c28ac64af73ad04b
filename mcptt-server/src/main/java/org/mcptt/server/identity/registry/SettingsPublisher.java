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
     * @param source what the request shows of the device that sent it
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
            RequestSource source,
            boolean registers) {}

    public SettingsPublisher(Registry registry) {
        this.registry = registry;
    }

    /** Returns the key of the record that a PUBLISH from these identities is about, if any is registered. */
    public Optional<String> recordKey(
            List<String> publicIdentities, String clientId, Optional<String> ifMatch, Instant now) {
        List<RegistrationRecord> records = registry.recordsOf(publicIdentities, now);
        return records.stream()
                .filter(record -> record.binding(clientId, binding -> hasTag(binding, ifMatch))
                        .isPresent())
                .findFirst()
                .or(() -> records.stream().findFirst())
                .map(RegistrationRecord::publicIdentity);
    }

    /** Applies the publication. If it fails with a {@link Refusal}, nothing has changed. */
    public CompletableFuture<RegistrationRecord> publish(Publication publication, Instant now) {
        return registry.withLock(
                List.of(publication.publicIdentity()),
                publication.user(),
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

    private RegistrationRecord apply(RegistrationRecord before, Publication publication, Instant now) {
        // A PUBLISH with only settings, which names its user and has no token, does not log the user on again (TS
        // 24.379 7.3.4).
        boolean logsOn = publication.user().isPresent() && publication.named().isEmpty();
        if (before.contactCount() == 0 || (before.bindings().isEmpty() && !logsOn)) {
            throw unbound(publication);
        }
        List<Registration> senders = publication.source().among(before.registrations());
        RegistrationRecord record =
                publication.expires().isAfter(now) ? followRestart(before, publication, senders, now) : before;
        Binding old = find(record, publication, senders, logsOn).orElse(null);
        if (publication.ifMatch().isPresent() && old == null) {
            throw Refusal.explained(412, "no publication has this entity tag");
        }
        String key = old != null
                ? old.registration()
                : RegistrationRecord.last(senders, any -> true)
                        .map(Registration::key)
                        .orElse("");
        Binding binding = publication
                .user()
                .map(user -> registry.bind(user, record, publication.clientId(), key, old, now))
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

    /**
     * Moves the client's binding to the contact from which it now publishes. A handset without an instance ID that
     * restarts on another port registers like a second device, and only its PUBLISH shows that it is the same client.
     */
    private RegistrationRecord followRestart(
            RegistrationRecord record, Publication publication, List<Registration> senders, Instant now) {
        Binding known = record.binding(publication.clientId(), binding -> hasTag(binding, publication.ifMatch()))
                .orElse(null);
        if (known == null || senders.stream().anyMatch(known::dependsOn)) {
            return record;
        }
        Optional<Registration> live = RegistrationRecord.last(senders, any -> true)
                .or(() -> publication.ifMatch().isPresent() ? Optional.empty() : successor(record, known));
        if (live.isEmpty() || known.registration().isEmpty()) {
            return record;
        }
        String key = live.get().key();
        return record.replacing(known, null)
                .without(binding -> binding.registration().equals(key)
                        && binding.clientId().isEmpty()
                        && binding.userId().equals(known.userId()))
                .replacing(null, known.on(key).madeAt(registry.stamp(now)));
    }

    /**
     * Behind a core, a PUBLISH may show nothing of its sender. A first publication is then taken to come from a contact
     * that has registered since the client's own, if neither has an instance ID and no client has claimed the new one.
     */
    private static Optional<Registration> successor(RegistrationRecord record, Binding known) {
        List<Registration> all = record.registrations();
        return record.registrationOf(known)
                .filter(own -> own.flow() == null && own.instance().isEmpty())
                .flatMap(own -> RegistrationRecord.last(
                        all.subList(all.indexOf(own) + 1, all.size()),
                        one -> one.instance().isEmpty()
                                && one.canStandInFor(own)
                                && record.bindings().stream()
                                        .noneMatch(binding -> binding.dependsOn(one)
                                                && (!binding.clientId().isEmpty() || binding.setting() != null))));
    }

    private static Optional<Binding> find(
            RegistrationRecord record, Publication publication, List<Registration> senders, boolean logsOn) {
        if (publication.ifMatch().isPresent()) {
            return record.binding("", binding -> hasTag(binding, publication.ifMatch()));
        }
        Predicate<Binding> unnamed = binding ->
                publication.clientId().isEmpty() || binding.clientId().isEmpty();
        return record.binding(
                        publication.clientId(),
                        unnamed.and(binding -> senders.stream().anyMatch(binding::dependsOn)))
                // A client that logs on from a known contact gets a binding there, and leaves other contacts theirs.
                .or(() -> logsOn && !senders.isEmpty() ? Optional.empty() : record.binding("", unnamed));
    }

    private static boolean hasTag(Binding binding, Optional<String> entityTag) {
        PublishedSetting setting = binding.setting();
        return setting != null && entityTag.filter(setting.entityTag()::equals).isPresent();
    }

    private static Refusal unbound(Publication publication) {
        return McpttWarning.UNKNOWN_USER.because(publication.publicIdentity() + " is not bound to a user");
    }
}

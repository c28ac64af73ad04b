package org.mcptt.server.identity.registry;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.message.Uri;

/**
 * Applies a REGISTER, or the core's report of a registration, to the registry. It finds the record of the implicit
 * registration set, whichever identity of the set the request names (TS 24.229 5.4.1.7).
 */
public final class Registrar {
    private final Registry registry;
    private final UserDirectory directory;
    private final boolean tokens;

    /**
     * The public identities that one request registers.
     *
     * @param identity the one that stands for the user, and under which a new record is kept
     * @param target the URI to which requests for the contacts are addressed
     * @param registered the names of the identity in the To header
     * @param associated the names of the identities in P-Associated-URI, except those of other users
     * @param complete whether the request lists the whole set, which then replaces the one that was known
     */
    public record IdentitySet(
            String identity, String target, List<String> registered, List<String> associated, boolean complete) {}

    /** If {@code tokens} is true, users are authorised by access token and may use any public identity. */
    public Registrar(Registry registry, UserDirectory directory, boolean tokens) {
        this.registry = registry;
        this.directory = directory;
        this.tokens = tokens;
    }

    /**
     * Returns the set of a request. It is the set of the user who has the identity in To. If nobody has that one, as
     * with an identity derived from the IMSI, it is the set of the only user who has any of the others.
     */
    public IdentitySet identify(Uri to, List<Uri> associatedUris, Instant now) {
        List<String> registered = directory.namesOf(to);
        List<String> all = associatedUris.stream()
                .flatMap(uri -> directory.namesOf(uri).stream())
                .distinct()
                .toList();
        Optional<String> listed = directory.firstListed(registered).or(() -> {
            long users = all.stream()
                    .flatMap(name -> ownerId(name).stream())
                    .distinct()
                    .count();
            return users == 1 ? directory.firstListed(all) : Optional.empty();
        });
        Optional<String> owner = listed.flatMap(this::ownerId);
        String identity = listed.or(() -> registry.recordsOf(registered, now).stream()
                        .findFirst()
                        .map(RegistrationRecord::publicIdentity))
                .orElse(registered.get(0));
        String target = Stream.concat(Stream.of(to), associatedUris.stream())
                .filter(uri -> directory.namesOf(uri).contains(identity))
                .findFirst()
                .map(UserDirectory::publicIdentity)
                .orElse(identity);
        List<String> associated = all.stream()
                .filter(name -> ownerId(name).isEmpty() || ownerId(name).equals(owner))
                .toList();
        return new IdentitySet(identity, target, registered, associated, !associatedUris.isEmpty());
    }

    /** Returns the record that a request for this set changes. It is empty if the set is not registered. */
    public RegistrationRecord recordOf(IdentitySet set, Instant now) {
        return recordsOf(set, now).get(0);
    }

    /**
     * Applies a REGISTER. If it fails with a {@link Refusal} of the request, nothing has changed.
     *
     * @param user the user that the client is authorised as, if any
     * @param regEvent whether the core offers the reg event for this set
     */
    public CompletableFuture<RegistrationRecord> register(
            IdentitySet set, ContactChange change, Optional<User> user, boolean regEvent, Instant now) {
        if (user.isEmpty() && !tokens) {
            return CompletableFuture.completedFuture(RegistrationRecord.empty(set.identity()));
        }
        Set<String> keys = new LinkedHashSet<>(set.associated());
        keys.add(set.identity());
        recordsOf(set, now).forEach(record -> keys.add(record.publicIdentity()));
        return registry.withLock(keys, user, () -> registry.atomically(() -> store(set, change, user, regEvent, now)));
    }

    /** Applies what the core says of a record's contacts. It carries no access token, so it authorises nobody by one. */
    public CompletableFuture<RegistrationRecord> report(
            String publicIdentity, String target, ContactChange change, Instant now) {
        Optional<User> user = tokens ? Optional.empty() : directory.owner(publicIdentity);
        return registry.withLock(
                List.of(publicIdentity),
                user,
                () -> registry.change(
                        publicIdentity,
                        now,
                        record -> apply(record, target, change, user, now).withSet(record.associated(), true)));
    }

    private CompletableFuture<RegistrationRecord> store(
            IdentitySet set, ContactChange change, Optional<User> user, boolean regEvent, Instant now) {
        List<RegistrationRecord> records = recordsOf(set, now);
        CompletableFuture<RegistrationRecord> stored = registry.change(
                records.get(0).publicIdentity(),
                now,
                record -> apply(record, set.target(), change, user, now)
                        .withSet(identities(record, set), regEvent || record.regEvent()));
        // Identities that registered separately, before the core named their set, have records of their own.
        ContactChange removals = change.with(change.contacts().stream()
                .filter(contact -> contact.hasExpired(now))
                .toList());
        if (change.kind() == ContactChange.Kind.THIRD_PARTY_REGISTER
                && !removals.contacts().isEmpty()) {
            for (RegistrationRecord other : records.subList(1, records.size())) {
                stored = stored.thenCombine(
                        registry.change(
                                other.publicIdentity(),
                                now,
                                record -> apply(record, set.target(), removals, Optional.empty(), now)),
                        (first, second) -> first);
            }
        }
        return stored;
    }

    private RegistrationRecord apply(
            RegistrationRecord record, String target, ContactChange change, Optional<User> user, Instant now) {
        ContactChange addressed = target.equals(record.publicIdentity())
                ? change
                : change.with(change.contacts().stream()
                        .map(contact -> contact.under(target))
                        .toList());
        return ContactUpdate.apply(registry, record, addressed, user, now);
    }

    private static List<String> identities(RegistrationRecord record, IdentitySet set) {
        return Stream.of(set.registered(), set.complete() ? set.associated() : record.associated())
                .flatMap(List::stream)
                .filter(name -> !name.equals(record.publicIdentity()))
                .distinct()
                .toList();
    }

    /**
     * Returns the records of the set, or else one empty record. Two sets that merely share an identity, such as a
     * user's telephone number, stay apart.
     */
    private List<RegistrationRecord> recordsOf(IdentitySet set, Instant now) {
        List<RegistrationRecord> records = new ArrayList<>(registry.recordsOf(set.registered(), now));
        for (String name : set.associated()) {
            RegistrationRecord record = registry.recordOf(name, now);
            if (!record.registrations().isEmpty() && !records.contains(record)) {
                records.add(record);
            }
        }
        Optional<String> owner = ownerId(set.identity());
        records.removeIf(record -> {
            Optional<String> theirs = ownerId(record.publicIdentity());
            return !theirs.equals(owner) && !(tokens && theirs.isEmpty());
        });
        return records.isEmpty() ? List.of(RegistrationRecord.empty(set.identity())) : records;
    }

    private Optional<String> ownerId(String publicIdentity) {
        return directory.owner(publicIdentity).map(User::id);
    }
}

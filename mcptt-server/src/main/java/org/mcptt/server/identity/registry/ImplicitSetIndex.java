package org.mcptt.server.identity.registry;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.profile.UserDirectory;

/** Finds registration records by the other identities of their sets. Any thread may read it while one updates it. */
final class ImplicitSetIndex {
    private final UserDirectory directory;

    /** For each associated identity, the keys of the records whose sets have it. */
    private final Map<String, List<String>> setsOfIdentity = new ConcurrentHashMap<>();

    ImplicitSetIndex(UserDirectory directory) {
        this.directory = directory;
    }

    /**
     * Returns the records that list an identity as associated, judged by the current users. An identity of one user
     * never stands for another, and one that is in the sets of several users stands for none of them.
     */
    List<RegistrationRecord> setsWith(String identity, Function<String, RegistrationRecord> recordOf) {
        List<String> keys = setsOfIdentity.get(identity);
        if (keys == null) {
            return List.of();
        }
        List<RegistrationRecord> sets = keys.stream().map(recordOf).toList();
        Optional<String> owner = directory.owner(identity).map(User::id);
        if (owner.isPresent()) {
            return sets.stream()
                    .filter(record -> usersOf(record).allMatch(owner.get()::equals))
                    .toList();
        }
        return sets.size() > 1
                        && sets.stream().flatMap(this::usersOf).distinct().count() > 1
                ? List.of()
                : sets;
    }

    private Stream<String> usersOf(RegistrationRecord record) {
        return record.bindings().isEmpty()
                ? directory.owner(record.publicIdentity()).map(User::id).stream()
                : record.bindings().stream().map(Binding::userId);
    }

    void update(RegistrationRecord old, RegistrationRecord record) {
        String key = record.publicIdentity();
        List<String> associated = record.registrations().isEmpty() ? List.of() : record.associated();
        if (associated.equals(old.associated())) {
            return;
        }
        Stream.concat(old.associated().stream(), associated.stream()).forEach(identity -> {
            List<String> keys = new ArrayList<>(setsOfIdentity.getOrDefault(identity, List.of()));
            keys.remove(key);
            if (associated.contains(identity)) {
                keys.add(key);
            }
            setsOfIdentity.compute(identity, (same, earlier) -> keys.isEmpty() ? null : List.copyOf(keys));
        });
    }
}

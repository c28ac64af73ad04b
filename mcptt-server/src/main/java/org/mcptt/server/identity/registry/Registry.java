package org.mcptt.server.identity.registry;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Table;

/**
 * Holds the registrations and bindings of all public identities in memory, and writes changes through to a table.
 * Thread-safe: reads take no lock, and a change holds one only while it updates memory.
 */
public final class Registry {
    private final Table<RegistrationRecord> table;
    private final ImplicitSetIndex sets;
    private final Map<String, RegistrationRecord> records = new ConcurrentHashMap<>();
    private final Map<String, Set<String>> identitiesOfUser = new ConcurrentHashMap<>();
    private final List<Consumer<String>> watchers = new CopyOnWriteArrayList<>();
    private final List<Consumer<String>> localWatchers = new CopyOnWriteArrayList<>();
    private final List<Consumer<String>> registrationWatchers = new CopyOnWriteArrayList<>();
    private Instant latest = Instant.MIN;

    public Registry(Table<RegistrationRecord> table, UserDirectory directory) {
        this.table = table;
        this.sets = new ImplicitSetIndex(directory);
        table.load().values().forEach(this::adopt);
        table.follow(this::follow);
    }

    private RegistrationRecord adopt(RegistrationRecord stored) {
        stored.bindings().forEach(binding -> stamp(binding.since()));
        return put(stored);
    }

    private synchronized void follow(String publicIdentity, Supplier<Optional<RegistrationRecord>> stored) {
        RegistrationRecord after = stored.get().orElseGet(() -> RegistrationRecord.empty(publicIdentity));
        affected(adopt(after), after).forEach(userId -> watchers.forEach(watcher -> watcher.accept(userId)));
        notifyRegistrationWatchers(after);
    }

    /** Registers a listener that gets, on any thread, the MCPTT ID of each user whose bindings or settings change. */
    public void watch(Consumer<String> watcher) {
        watchers.add(watcher);
    }

    /** Registers a listener as {@link #watch} does, but only for the changes that this member makes. */
    public void watchLocal(Consumer<String> watcher) {
        localWatchers.add(watcher);
    }

    /** Registers a listener that gets, on any thread, the users of each record that changes, even by a mere refresh. */
    public void watchRegistrations(Consumer<String> watcher) {
        registrationWatchers.add(watcher);
    }

    private void notifyRegistrationWatchers(RegistrationRecord record) {
        registrationWatchers.forEach(watcher -> record.bindings().forEach(binding -> watcher.accept(binding.userId())));
    }

    public RegistrationRecord recordOf(String publicIdentity, Instant now) {
        RegistrationRecord known = records.get(publicIdentity);
        return known == null ? RegistrationRecord.empty(publicIdentity) : known.at(now);
    }

    /**
     * Returns the records whose implicit registration sets have any of these identities. Records that are kept under
     * one of them come first.
     */
    public List<RegistrationRecord> recordsOf(List<String> publicIdentities, Instant now) {
        List<RegistrationRecord> found = new ArrayList<>(1);
        Consumer<RegistrationRecord> add = record -> {
            if (!record.registrations().isEmpty()
                    && found.stream().noneMatch(one -> one.publicIdentity().equals(record.publicIdentity()))) {
                found.add(record);
            }
        };
        publicIdentities.forEach(identity -> add.accept(recordOf(identity, now)));
        publicIdentities.forEach(
                identity -> sets.setsWith(identity, key -> recordOf(key, now)).forEach(add));
        return found;
    }

    /** Finds a device under any of these identities: the given client, or else the newest of the first record. */
    public Optional<Device> device(List<String> publicIdentities, String clientId, Instant now) {
        List<Device> candidates = recordsOf(publicIdentities, now).stream()
                .flatMap(record -> record.binding(clientId, any -> true).map(record::device).stream())
                .toList();
        return candidates.stream()
                .filter(device -> !clientId.isEmpty()
                        && device.binding().clientId().equals(clientId)
                        && device.binding()
                                .userId()
                                .equals(candidates.get(0).binding().userId()))
                .findFirst()
                .or(() -> candidates.stream().findFirst());
    }

    /** Returns the user's devices in the order in which they registered. */
    public List<Device> devices(String userId, Instant now) {
        List<Device> devices = new ArrayList<>(2);
        for (String identity : identitiesOfUser.getOrDefault(userId, Set.of())) {
            RegistrationRecord record = recordOf(identity, now);
            for (Binding binding : record.bindings()) {
                if (binding.userId().equals(userId)) {
                    devices.add(record.device(binding));
                }
            }
        }
        devices.sort(Comparator.comparing(device -> device.binding().since()));
        return devices;
    }

    /** Returns the keys of the matching records, some of which may have expired. */
    public List<String> identitiesWhere(Predicate<RegistrationRecord> wanted) {
        return records.values().stream()
                .filter(wanted)
                .map(RegistrationRecord::publicIdentity)
                .toList();
    }

    public int boundUsers() {
        return identitiesOfUser.size();
    }

    /** Returns a weakly consistent iterator, which stays valid while the registry changes. */
    Iterator<RegistrationRecord> all() {
        return records.values().iterator();
    }

    void sweep(RegistrationRecord record, Instant now) {
        if (!record.isCurrent(now)) {
            var unused = withLock(
                    List.of(record.publicIdentity()),
                    Optional.empty(),
                    () -> dropExpired(record.publicIdentity(), now));
        }
    }

    private synchronized CompletableFuture<RegistrationRecord> dropExpired(String publicIdentity, Instant now) {
        return store(recordOf(publicIdentity, now), table::putExpired);
    }

    /** Removes the binding, and completes once that is stored. The device stays registered, and may log on again. */
    public CompletableFuture<RegistrationRecord> signOff(Binding binding, Instant now) {
        return changeWithLock(binding.publicIdentity(), now, record -> record.without(binding::isSameAs));
    }

    public void signOffAll(Predicate<Binding> unwanted, Instant now) {
        for (RegistrationRecord record : records.values()) {
            if (record.bindings().stream().anyMatch(unwanted)) {
                var unused = changeWithLock(record.publicIdentity(), now, current -> current.without(unwanted));
            }
        }
    }

    private CompletableFuture<RegistrationRecord> changeWithLock(
            String publicIdentity, Instant now, UnaryOperator<RegistrationRecord> change) {
        return withLock(List.of(publicIdentity), Optional.empty(), () -> change(publicIdentity, now, change));
    }

    /**
     * Runs a change under the cluster-wide locks of the identities. The user that it may bind is locked too, if the
     * number of that user's authorisations is limited.
     */
    CompletableFuture<RegistrationRecord> withLock(
            Collection<String> publicIdentities,
            Optional<User> user,
            Supplier<CompletableFuture<RegistrationRecord>> change) {
        List<String> keys = new ArrayList<>(publicIdentities);
        user.filter(one -> one.maxAuthorisations() < Integer.MAX_VALUE).ifPresent(one -> keys.add(one.id()));
        return table.withLock(keys, change);
    }

    /** Runs steps between which no other thread changes the registry. */
    synchronized <T> T atomically(Supplier<T> steps) {
        return steps.get();
    }

    /**
     * Applies a change, which may throw to refuse the request, and completes once the result is stored. The change
     * stays in memory even if storing it fails.
     */
    synchronized CompletableFuture<RegistrationRecord> change(
            String publicIdentity, Instant now, UnaryOperator<RegistrationRecord> change) {
        return store(change.apply(recordOf(publicIdentity, now)).at(now), table::put);
    }

    private CompletableFuture<RegistrationRecord> store(
            RegistrationRecord after, BiFunction<String, @Nullable RegistrationRecord, CompletableFuture<Void>> write) {
        RegistrationRecord before = put(after);
        CompletableFuture<RegistrationRecord> result = new CompletableFuture<>();
        var unused = write.apply(after.publicIdentity(), after.registrations().isEmpty() ? null : after)
                .whenComplete((stored, failure) -> {
                    // The future completes first, so that the 200 is sent before the NOTIFY that the change causes.
                    var unusedOutcome =
                            failure == null ? result.complete(after) : result.completeExceptionally(failure);
                    affected(before, after).forEach(this::notifyWatchers);
                    notifyRegistrationWatchers(after);
                });
        return result;
    }

    private static Stream<String> affected(RegistrationRecord before, RegistrationRecord after) {
        return Stream.concat(before.bindings().stream(), after.bindings().stream())
                .filter(binding -> before.shows(binding) != after.shows(binding))
                .map(Binding::userId)
                .distinct();
    }

    private void notifyWatchers(String userId) {
        localWatchers.forEach(watcher -> watcher.accept(userId));
        watchers.forEach(watcher -> watcher.accept(userId));
    }

    /** Works as {@link #change} does, but undoes a change that cannot be stored, unless another has followed it. */
    synchronized CompletableFuture<RegistrationRecord> changeOrUndo(
            String publicIdentity, Instant now, UnaryOperator<RegistrationRecord> change) {
        RegistrationRecord before = recordOf(publicIdentity, now);
        CompletableFuture<RegistrationRecord> stored = change(publicIdentity, now, change);
        RegistrationRecord after = recordOf(publicIdentity, now);
        return stored.whenComplete((result, failure) -> {
            if (failure != null) {
                var unused = change(publicIdentity, now, current -> current.equals(after) ? before : current);
            }
        });
    }

    /**
     * Returns a binding for the user to replace {@code old}, or throws a 486 refusal if the user is authorised on too
     * many clients. It may be called only within a change, with the record as the change has left it so far.
     */
    Binding bind(
            User user,
            RegistrationRecord record,
            String clientId,
            String registration,
            @Nullable Binding old,
            Instant now) {
        boolean same = old != null && old.userId().equals(user.id());
        String publicIdentity = record.publicIdentity();
        if (devices(user.id(), now).isEmpty()) {
            // An earlier authorisation may have expired without being swept yet. The listeners must drop what depended
            // on it, so that the new one does not inherit that.
            notifyWatchers(user.id());
        }
        if (!same && authorisations(user, record, now) >= user.maxAuthorisations()) {
            throw McpttWarning.TOO_MANY_AUTHORISATIONS.because(
                    "the user is authorised on " + user.maxAuthorisations() + " clients, which is the limit");
        }
        return same && old != null
                ? new Binding(
                        user.id(),
                        publicIdentity,
                        clientId.isEmpty() ? old.clientId() : clientId,
                        registration,
                        old.since(),
                        old.setting())
                : new Binding(user.id(), publicIdentity, clientId, registration, stamp(now), null);
    }

    /** Counts the user's bindings, as they would be if this record were stored. */
    long authorisations(User user, RegistrationRecord record, Instant now) {
        return devices(user.id(), now).stream()
                        .filter(device -> !device.binding().publicIdentity().equals(record.publicIdentity()))
                        .count()
                + record.bindings().stream()
                        .filter(binding -> binding.userId().equals(user.id()) && !record.isOrphan(binding))
                        .count();
    }

    /** Returns a strictly increasing time, so that bindings have a total order. Call it only within a change. */
    Instant stamp(Instant now) {
        latest = now.isAfter(latest) ? now : latest.plusNanos(1);
        return latest;
    }

    private RegistrationRecord put(RegistrationRecord record) {
        String identity = record.publicIdentity();
        RegistrationRecord before =
                record.registrations().isEmpty() ? records.remove(identity) : records.put(identity, record);
        RegistrationRecord old = before == null ? RegistrationRecord.empty(identity) : before;
        sets.update(old, record);
        Stream.concat(old.bindings().stream(), record.bindings().stream())
                .map(Binding::userId)
                .forEach(userId -> {
                    Set<String> identities = new HashSet<>(identitiesOfUser.getOrDefault(userId, Set.of()));
                    identities.remove(identity);
                    if (record.bindings().stream()
                            .anyMatch(binding -> binding.userId().equals(userId))) {
                        identities.add(identity);
                    }
                    identitiesOfUser.compute(
                            userId, (key, earlier) -> identities.isEmpty() ? null : Set.copyOf(identities));
                });
        return old;
    }
}

package org.mcptt.server.identity.registry;

import java.time.Instant;
import java.util.ArrayList;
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
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Table;

/** The enrolments in memory, for all threads. Reading takes no lock; a change takes one briefly, and is then stored. */
public final class Registry {
    private final Table<RegistrationRecord> table;
    private final Map<String, RegistrationRecord> records = new ConcurrentHashMap<>();
    private final Map<String, Set<String>> identitiesOfUser = new ConcurrentHashMap<>();
    private final List<Consumer<String>> watchers = new CopyOnWriteArrayList<>();
    private final List<Consumer<String>> ownWatchers = new CopyOnWriteArrayList<>();
    private Instant latest = Instant.MIN;

    public Registry(Table<RegistrationRecord> table) {
        this.table = table;
        table.load().values().forEach(this::adopt);
        table.follow(this::follow);
    }

    private RegistrationRecord adopt(RegistrationRecord stored) {
        stored.bindings().forEach(binding -> stamp(binding.since()));
        return put(stored);
    }

    private synchronized void follow(String publicIdentity, Supplier<Optional<RegistrationRecord>> stored) {
        RegistrationRecord after =
                stored.get().orElseGet(() -> new RegistrationRecord(publicIdentity, List.of(), List.of()));
        affected(adopt(after), after).forEach(userId -> watchers.forEach(watcher -> watcher.accept(userId)));
    }

    /** Tells, on any thread, the MCPTT ID of each user whose bindings or settings have changed. */
    public void watch(Consumer<String> watcher) {
        watchers.add(watcher);
    }

    /** The same, but not of the changes that other members have made. */
    public void watchLocal(Consumer<String> watcher) {
        ownWatchers.add(watcher);
    }

    public RegistrationRecord recordOf(String publicIdentity, Instant now) {
        RegistrationRecord known = records.get(publicIdentity);
        return known == null ? new RegistrationRecord(publicIdentity, List.of(), List.of()) : known.at(now);
    }

    /** The device of the first of these identities that has one: this client, or else the newest. */
    public Optional<Device> device(List<String> publicIdentities, String clientId, Instant now) {
        return publicIdentities.stream()
                .map(identity -> recordOf(identity, now))
                .flatMap(record -> record.binding(clientId, any -> true).map(record::device).stream())
                .findFirst();
    }

    /** From the first to register to the last. */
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

    public int boundUsers() {
        return identitiesOfUser.size();
    }

    /** May be kept while the registry changes. */
    Iterator<RegistrationRecord> all() {
        return records.values().iterator();
    }

    void sweep(RegistrationRecord record, Instant now) {
        if (!record.isCurrent(now)) {
            var unused = withLock(record.publicIdentity(), List.of(), () -> dropExpired(record.publicIdentity(), now));
        }
    }

    private synchronized CompletableFuture<RegistrationRecord> dropExpired(String publicIdentity, Instant now) {
        return store(recordOf(publicIdentity, now), table::putExpired);
    }

    /** Completes once that is stored. The device stays registered, and may log on again. */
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
        return withLock(publicIdentity, List.of(), () -> change(publicIdentity, now, change));
    }

    /** For a change to an enrolment, which may bind these users. */
    CompletableFuture<RegistrationRecord> withLock(
            String publicIdentity, List<User> users, Supplier<CompletableFuture<RegistrationRecord>> change) {
        List<String> keys = new ArrayList<>();
        keys.add(publicIdentity);
        for (User user : users) {
            if (user.maxAuthorisations() < Integer.MAX_VALUE) {
                keys.add(user.id());
            }
        }
        return table.withLock(keys, change);
    }

    /** Applies a change, which may throw to refuse, and completes once the result is stored. It stands even if that fails. */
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
                    // First, so that a 200 goes before the NOTIFY that it brings about.
                    var unusedOutcome =
                            failure == null ? result.complete(after) : result.completeExceptionally(failure);
                    affected(before, after).forEach(this::tell);
                });
        return result;
    }

    private static Stream<String> affected(RegistrationRecord before, RegistrationRecord after) {
        return Stream.concat(before.bindings().stream(), after.bindings().stream())
                .filter(binding -> before.shows(binding) != after.shows(binding))
                .map(Binding::userId)
                .distinct();
    }

    private void tell(String userId) {
        ownWatchers.forEach(watcher -> watcher.accept(userId));
        watchers.forEach(watcher -> watcher.accept(userId));
    }

    /** As {@link #change}, but one that cannot be stored is undone, unless another has been built on it. */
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

    /** Within a change: a binding for the user, in place of {@code old}. Throws the 486 if that is one too many. */
    Binding bind(
            User user,
            String publicIdentity,
            String clientId,
            String registration,
            @Nullable Binding old,
            Instant now) {
        boolean same = old != null && old.userId().equals(user.id());
        int others = devices(user.id(), now).size();
        if (others == 0) {
            // What lived by an authorisation that has lapsed, but is not swept yet, must not pass to the new one.
            tell(user.id());
        }
        if (!same && others >= user.maxAuthorisations()) {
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

    /** Within a change: a time later than any before, so that one binding is always the newest. */
    Instant stamp(Instant now) {
        latest = now.isAfter(latest) ? now : latest.plusNanos(1);
        return latest;
    }

    private RegistrationRecord put(RegistrationRecord record) {
        String identity = record.publicIdentity();
        RegistrationRecord before =
                record.registrations().isEmpty() ? records.remove(identity) : records.put(identity, record);
        RegistrationRecord old = before == null ? new RegistrationRecord(identity, List.of(), List.of()) : before;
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

package org.mcptt.server.registry;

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
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.state.Table;
import org.mcptt.server.user.User;

/** The enrolments in memory, for all threads. Reading takes no lock; a change takes one briefly, and is then stored. */
public final class Registry {
    private final Table<Enrolment> table;
    private final Map<String, Enrolment> enrolments = new ConcurrentHashMap<>();
    private final Map<String, Set<String>> identitiesOfUser = new ConcurrentHashMap<>();
    private final List<Consumer<String>> watchers = new CopyOnWriteArrayList<>();
    private final List<Consumer<String>> ownWatchers = new CopyOnWriteArrayList<>();
    private Instant latest = Instant.MIN;

    public Registry(Table<Enrolment> table) {
        this.table = table;
        table.load().values().forEach(this::adopt);
        table.follow(this::follow);
    }

    private Enrolment adopt(Enrolment stored) {
        stored.bindings().forEach(binding -> stamp(binding.since()));
        return put(stored);
    }

    private synchronized void follow(String publicIdentity, Supplier<Optional<Enrolment>> stored) {
        Enrolment after = stored.get().orElseGet(() -> new Enrolment(publicIdentity, List.of(), List.of()));
        affected(adopt(after), after).forEach(userId -> watchers.forEach(watcher -> watcher.accept(userId)));
    }

    /** Tells, on any thread, the MCPTT ID of each user whose bindings or settings have changed. */
    public void watch(Consumer<String> watcher) {
        watchers.add(watcher);
    }

    /** The same, but not of the changes that other members have made. */
    public void watchOwn(Consumer<String> watcher) {
        ownWatchers.add(watcher);
    }

    public Enrolment enrolment(String publicIdentity, Instant now) {
        Enrolment known = enrolments.get(publicIdentity);
        return known == null ? new Enrolment(publicIdentity, List.of(), List.of()) : known.at(now);
    }

    /** The device of the first of these identities that has one: this client, or else the newest. */
    public Optional<Device> device(List<String> publicIdentities, String clientId, Instant now) {
        return publicIdentities.stream()
                .map(identity -> enrolment(identity, now))
                .flatMap(enrolment -> enrolment.binding(clientId, any -> true).map(enrolment::device).stream())
                .findFirst();
    }

    /** From the first to register to the last. */
    public List<Device> devices(String userId, Instant now) {
        List<Device> devices = new ArrayList<>(2);
        for (String identity : identitiesOfUser.getOrDefault(userId, Set.of())) {
            Enrolment enrolment = enrolment(identity, now);
            for (Binding binding : enrolment.bindings()) {
                if (binding.userId().equals(userId)) {
                    devices.add(enrolment.device(binding));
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
    Iterator<Enrolment> all() {
        return enrolments.values().iterator();
    }

    void sweep(Enrolment enrolment, Instant now) {
        if (!enrolment.isCurrent(now)) {
            var unused =
                    inTurn(enrolment.publicIdentity(), List.of(), () -> dropExpired(enrolment.publicIdentity(), now));
        }
    }

    private synchronized CompletableFuture<Enrolment> dropExpired(String publicIdentity, Instant now) {
        return store(enrolment(publicIdentity, now), table::tidy);
    }

    /** Completes once that is stored. The device stays registered, and may log on again. */
    public CompletableFuture<Enrolment> signOff(Binding binding, Instant now) {
        return changeInTurn(binding.publicIdentity(), now, enrolment -> enrolment.without(binding::isSameAs));
    }

    public void signOffAll(Predicate<Binding> unwanted, Instant now) {
        for (Enrolment enrolment : enrolments.values()) {
            if (enrolment.bindings().stream().anyMatch(unwanted)) {
                var unused = changeInTurn(enrolment.publicIdentity(), now, current -> current.without(unwanted));
            }
        }
    }

    private CompletableFuture<Enrolment> changeInTurn(
            String publicIdentity, Instant now, UnaryOperator<Enrolment> change) {
        return inTurn(publicIdentity, List.of(), () -> change(publicIdentity, now, change));
    }

    /** For a change to an enrolment, which may bind these users. */
    CompletableFuture<Enrolment> inTurn(
            String publicIdentity, List<User> users, Supplier<CompletableFuture<Enrolment>> change) {
        List<String> keys = new ArrayList<>();
        keys.add(publicIdentity);
        for (User user : users) {
            if (user.maxAuthorisations() < Integer.MAX_VALUE) {
                keys.add(user.id());
            }
        }
        return table.inTurn(keys, change);
    }

    /** Applies a change, which may throw to refuse, and completes once the result is stored. It stands even if that fails. */
    synchronized CompletableFuture<Enrolment> change(
            String publicIdentity, Instant now, UnaryOperator<Enrolment> change) {
        return store(change.apply(enrolment(publicIdentity, now)).at(now), table::put);
    }

    private CompletableFuture<Enrolment> store(
            Enrolment after, BiFunction<String, @Nullable Enrolment, CompletableFuture<Void>> write) {
        Enrolment before = put(after);
        CompletableFuture<Enrolment> result = new CompletableFuture<>();
        var unused = write.apply(after.publicIdentity(), after.registrations().isEmpty() ? null : after)
                .whenComplete((stored, failure) -> {
                    // First, so that a 200 goes before the NOTIFY that it brings about.
                    var unusedOutcome =
                            failure == null ? result.complete(after) : result.completeExceptionally(failure);
                    affected(before, after).forEach(this::tell);
                });
        return result;
    }

    private static Stream<String> affected(Enrolment before, Enrolment after) {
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
    synchronized CompletableFuture<Enrolment> changeOrUndo(
            String publicIdentity, Instant now, UnaryOperator<Enrolment> change) {
        Enrolment before = enrolment(publicIdentity, now);
        CompletableFuture<Enrolment> stored = change(publicIdentity, now, change);
        Enrolment after = enrolment(publicIdentity, now);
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

    private Enrolment put(Enrolment enrolment) {
        String identity = enrolment.publicIdentity();
        Enrolment before =
                enrolment.registrations().isEmpty() ? enrolments.remove(identity) : enrolments.put(identity, enrolment);
        Enrolment old = before == null ? new Enrolment(identity, List.of(), List.of()) : before;
        Stream.concat(old.bindings().stream(), enrolment.bindings().stream())
                .map(Binding::userId)
                .forEach(userId -> {
                    Set<String> identities = new HashSet<>(identitiesOfUser.getOrDefault(userId, Set.of()));
                    identities.remove(identity);
                    if (enrolment.bindings().stream()
                            .anyMatch(binding -> binding.userId().equals(userId))) {
                        identities.add(identity);
                    }
                    identitiesOfUser.compute(
                            userId, (key, earlier) -> identities.isEmpty() ? null : Set.copyOf(identities));
                });
        return old;
    }
}

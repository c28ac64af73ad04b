package org.mcptt.server.service.alias;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.server.cluster.ClusterPeers;
import org.mcptt.server.identity.profile.FunctionalAlias;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.identity.registry.Registry;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Table;
import org.mcptt.server.support.WireName;

/**
 * Records which users hold which of this system's functional aliases. It is thread-safe, and reads take no lock. A
 * requested change that cannot be stored is rolled back.
 */
public final class AliasActivations {
    /**
     * A user's alias status, as a NOTIFY reports it.
     *
     * @param takeOverPossible the aliases that the last request did not activate, but that the user could take over
     * @param requestId the ID of the request that led to this status; may be empty
     */
    public record Status(List<String> active, List<String> takeOverPossible, String requestId) {
        static final Status NONE = new Status(List.of(), List.of(), "");

        Status without(Predicate<String> dropped, String newRequestId) {
            return new Status(active.stream().filter(dropped.negate()).toList(), List.of(), newRequestId);
        }
    }

    /** The outcome of a user's last request, shared with the members that hold the user's subscriptions. */
    @WireName("ActivationsReport")
    record Report(List<String> takeOverPossible, String requestId) {}

    private record Activation(String aliasId, String userId) {}

    private final UserDirectory directory;
    private final Table<Report> reports;
    private final Registry registry;
    private final Table<List<String>> table;
    private final Map<String, Status> byUser = new ConcurrentHashMap<>();
    private final Map<String, List<String>> byAlias = new ConcurrentHashMap<>();
    private final List<Consumer<String>> watchers = new CopyOnWriteArrayList<>();
    private final List<BiConsumer<String, String>> holderWatchers = new CopyOnWriteArrayList<>();

    /** The activations that have begun or ended since the watchers were last notified. */
    private final List<Activation> unreported = new ArrayList<>();

    public AliasActivations(
            UserDirectory directory,
            Registry registry,
            Table<List<String>> table,
            ClusterPeers peers,
            Supplier<Instant> clock) {
        this.reports = peers.table("alias-reports", Report.class);
        this.directory = directory;
        this.registry = registry;
        this.table = table;
        table.load().forEach((aliasId, holders) -> applyStoredHolders(aliasId, () -> Optional.of(holders)));
        table.follow(this::applyStoredHolders);
        reports.follow(this::applyReport);
        registry.watchLocal(userId -> {
            if (byUser.containsKey(userId)) {
                prune(userId, clock.get());
            }
        });
    }

    /** Updates an alias's holders from the stored value, at start-up or after another member has changed it. */
    private synchronized void applyStoredHolders(String aliasId, Supplier<Optional<List<String>>> stored) {
        List<String> after = List.copyOf(stored.get().orElse(List.of()));
        Set<String> before = Set.copyOf(requireNonNullElse(byAlias.put(aliasId, after), List.of()));
        Set<String> changed = new HashSet<>(before);
        after.forEach(userId -> {
            if (!changed.remove(userId)) {
                changed.add(userId);
            }
        });
        for (String userId : changed) {
            Status status = statusOf(userId);
            set(
                    userId,
                    before.contains(userId)
                            ? status.without(aliasId::equals, "")
                            : new Status(plus(status.active(), aliasId), List.of(), ""));
        }
        notifyWatchers(changed);
    }

    private synchronized void applyReport(String userId, Supplier<Optional<Report>> latest) {
        latest.get()
                .ifPresent(report -> set(
                        userId, new Status(statusOf(userId).active(), report.takeOverPossible(), report.requestId())));
        notifyWatchers(Set.of(userId));
    }

    private void set(String userId, Status status) {
        List<String> before = statusOf(userId).active();
        Stream.concat(before.stream(), status.active().stream())
                .filter(aliasId -> before.contains(aliasId) != status.active().contains(aliasId))
                .forEach(aliasId -> unreported.add(new Activation(aliasId, userId)));
        byUser.compute(userId, (id, old) -> status.equals(Status.NONE) ? null : status);
    }

    /** Registers a listener that receives, on any thread, the MCPTT ID of each user whose status must be notified. */
    public void watch(Consumer<String> watcher) {
        watchers.add(watcher);
    }

    /** Registers a listener that receives, on any thread, the alias and the user of each activation that begins or ends. */
    void watchHolders(BiConsumer<String, String> watcher) {
        holderWatchers.add(watcher);
    }

    public Status statusOf(String userId) {
        return byUser.getOrDefault(userId, Status.NONE);
    }

    public boolean holds(String userId, String aliasId) {
        return statusOf(userId).active().contains(aliasId);
    }

    /**
     * Returns the alias's holders, earliest activation first. Users whose service authorisation has expired are left
     * out.
     */
    public List<String> holders(String aliasId, Instant now) {
        return byAlias.getOrDefault(aliasId, List.of()).stream()
                .filter(userId -> !registry.devices(userId, now).isEmpty())
                .toList();
    }

    /**
     * Activates exactly these aliases for the user, and deactivates any others. Once the change is stored, the future
     * completes with a task that notifies the watchers. If the user may not hold one of the aliases, it throws a 403
     * with warning 201 and changes nothing.
     */
    public CompletableFuture<Runnable> activate(
            User user, List<String> wanted, boolean takeOver, String requestId, Instant now) {
        List<FunctionalAlias> aliases = wanted.stream()
                .distinct()
                .map(id -> permitted(user.id(), id)
                        .orElseThrow(() -> McpttWarning.NOT_THIS_ALIAS.because(
                                user.id() + " is not among the users of an alias " + id)))
                .toList();
        return withLock(user.id(), wanted, () -> grant(user, aliases, takeOver, requestId, now));
    }

    private CompletableFuture<Runnable> grant(
            User user, List<FunctionalAlias> aliases, boolean takeOver, String requestId, Instant now) {
        Map<String, Status> changes = new LinkedHashMap<>();
        List<String> active = new ArrayList<>();
        List<String> takeOverPossible = new ArrayList<>();
        for (FunctionalAlias alias : aliases) {
            List<String> holders = holders(alias.id(), now);
            boolean mayTakeOver = alias.allowsTakeover() && user.may(Right.TAKEOVER_FUNCTIONAL_ALIAS_OTHER_USER);
            if (holders.contains(user.id()) || holders.size() < alias.maxHolders()) {
                active.add(alias.id());
            } else if (mayTakeOver && takeOver) {
                String displaced = holders.get(0);
                changes.put(
                        displaced,
                        changes.getOrDefault(displaced, statusOf(displaced)).without(alias.id()::equals, ""));
                active.add(alias.id());
            } else if (mayTakeOver) {
                takeOverPossible.add(alias.id());
            }
        }
        changes.put(user.id(), new Status(List.copyOf(active), List.copyOf(takeOverPossible), requestId));
        return applyOrUndo(user.id(), changes);
    }

    /** Deactivates the listed aliases, or all if the list is empty. The result is as for {@link #activate}. */
    public CompletableFuture<Runnable> deactivate(String userId, List<String> listed, String requestId) {
        return withLock(
                userId,
                List.of(),
                () -> applyOrUndo(
                        userId,
                        Map.of(
                                userId,
                                statusOf(userId).without(id -> listed.isEmpty() || listed.contains(id), requestId))));
    }

    /** Ends each activation whose user is no longer authorised, or no longer among the alias's users. */
    public void prune(Instant now) {
        byUser.keySet().forEach(userId -> prune(userId, now));
    }

    private void prune(String userId, Instant now) {
        boolean loggedOff = registry.devices(userId, now).isEmpty();
        Predicate<String> lapsed =
                aliasId -> loggedOff || permitted(userId, aliasId).isEmpty();
        if (loggedOff || statusOf(userId).active().stream().anyMatch(lapsed)) {
            var unused = withLock(userId, List.of(), () -> {
                CompletableFuture<Void> stored =
                        apply(Map.of(userId, statusOf(userId).without(lapsed, "")));
                notifyWatchers(Set.of(userId));
                return stored;
            });
        }
    }

    /** Runs a change under cluster-wide locks on the user, the user's active aliases and the wanted ones. */
    private <T> CompletableFuture<T> withLock(
            String userId, List<String> wanted, Supplier<CompletableFuture<T>> change) {
        return table.withLock(
                Stream.of(List.of(userId), wanted, statusOf(userId).active())
                        .flatMap(List::stream)
                        .toList(),
                () -> {
                    synchronized (this) {
                        return change.get();
                    }
                });
    }

    /** Returns whether the alias is one of ours, and the user is among those who may hold it. */
    boolean mayHold(String userId, String aliasId) {
        return permitted(userId, aliasId).isPresent();
    }

    boolean exists(String aliasId) {
        return directory.alias(aliasId).isPresent();
    }

    private Optional<FunctionalAlias> permitted(String userId, String aliasId) {
        return directory.alias(aliasId).filter(alias -> alias.users().contains(userId));
    }

    private CompletableFuture<Runnable> applyOrUndo(String requesterId, Map<String, Status> after) {
        Status result = requireNonNull(after.get(requesterId));
        Map<String, Status> before =
                after.keySet().stream().collect(Collectors.toMap(userId -> userId, this::statusOf));
        return apply(after)
                .whenComplete((stored, failure) -> {
                    synchronized (this) {
                        if (failure != null
                                && after.entrySet().stream()
                                        .allMatch(entry ->
                                                statusOf(entry.getKey()).equals(entry.getValue()))) {
                            var unused = apply(before);
                        }
                    }
                })
                .thenApply(stored -> () -> {
                    notifyWatchers(after.keySet());
                    var unused = reports.put(requesterId, new Report(result.takeOverPossible(), result.requestId()));
                });
    }

    private CompletableFuture<Void> apply(Map<String, Status> changes) {
        Set<String> touched = new HashSet<>();
        changes.forEach((userId, status) -> {
            List<String> before = statusOf(userId).active();
            set(userId, status);
            for (String aliasId : new HashSet<>(
                    Stream.concat(before.stream(), status.active().stream()).toList())) {
                List<String> holders = byAlias.getOrDefault(aliasId, List.of());
                touched.add(aliasId);
                if (!status.active().contains(aliasId)) {
                    byAlias.put(
                            aliasId,
                            holders.stream()
                                    .filter(holder -> !holder.equals(userId))
                                    .toList());
                } else if (!before.contains(aliasId)) {
                    byAlias.put(aliasId, plus(holders, userId));
                }
            }
        });
        // Unchanged aliases are written too, because the write of an earlier request may not be on disk yet.
        return CompletableFuture.allOf(touched.stream()
                .map(aliasId -> table.put(aliasId, byAlias.get(aliasId)))
                .toArray(CompletableFuture<?>[]::new));
    }

    /** The lock keeps a change that is only half applied from being reported. */
    private synchronized void notifyWatchers(Set<String> userIds) {
        userIds.forEach(userId -> watchers.forEach(watcher -> watcher.accept(userId)));
        unreported.forEach(
                changed -> holderWatchers.forEach(watcher -> watcher.accept(changed.aliasId(), changed.userId())));
        unreported.clear();
    }

    private static List<String> plus(List<String> list, String last) {
        return Stream.concat(list.stream(), Stream.of(last)).toList();
    }
}

package org.mcptt.server.alias;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.registry.Registry;
import org.mcptt.server.user.Alias;
import org.mcptt.server.user.Directory;
import org.mcptt.server.user.Right;
import org.mcptt.server.user.User;

/** Who holds which of our aliases, for all threads. Reading takes no lock. */
public final class Activations {
    /**
     * What a user is told.
     *
     * @param takeOverPossible aliases that the last request did not get, but could take
     * @param requestId of the request that brought this about; may be empty
     */
    public record Status(List<String> active, List<String> takeOverPossible, String requestId) {
        static final Status NONE = new Status(List.of(), List.of(), "");
    }

    private final Directory directory;
    private final Registry registry;
    private final Map<String, Status> byUser = new ConcurrentHashMap<>();
    private final Map<String, List<String>> byAlias = new ConcurrentHashMap<>();
    private final List<Consumer<String>> watchers = new java.util.concurrent.CopyOnWriteArrayList<>();

    public Activations(Directory directory, Registry registry, Supplier<Instant> clock) {
        this.directory = directory;
        this.registry = registry;
        registry.watch(userId -> {
            if (byUser.containsKey(userId)
                    && registry.devices(userId, clock.get()).isEmpty()) {
                deactivate(userId, List.of(), "");
            }
        });
    }

    /** Tells, on any thread, the MCPTT ID of each user whose status is to be announced. */
    public void watch(Consumer<String> watcher) {
        watchers.add(watcher);
    }

    public Status statusOf(String userId) {
        return byUser.getOrDefault(userId, Status.NONE);
    }

    public boolean holds(String userId, String aliasId) {
        return statusOf(userId).active().contains(aliasId);
    }

    /** From the longest held to the most recent, without users whose authorisation has lapsed. */
    public List<String> holders(String aliasId, Instant now) {
        return byAlias.getOrDefault(aliasId, List.of()).stream()
                .filter(userId -> !registry.devices(userId, now).isEmpty())
                .toList();
    }

    /** The user is to hold these and no others. Throws the 403/201, and then changes nothing. */
    public synchronized void activate(User user, List<String> wanted, boolean takeOver, String requestId, Instant now) {
        List<Alias> aliases =
                wanted.stream().distinct().map(id -> permitted(user, id)).toList();
        List<String> active = new ArrayList<>();
        List<String> takeOverPossible = new ArrayList<>();
        for (Alias alias : aliases) {
            List<String> holders = holders(alias.id(), now);
            boolean mayTake = alias.allowsTakeover() && user.may(Right.TAKEOVER_FUNCTIONAL_ALIAS_OTHER_USER);
            if (holders.contains(user.id()) || holders.size() < alias.maxHolders()) {
                active.add(alias.id());
            } else if (mayTake && takeOver) {
                deactivate(holders.get(0), List.of(alias.id()), "");
                active.add(alias.id());
            } else if (mayTake) {
                takeOverPossible.add(alias.id());
            }
        }
        set(user.id(), new Status(List.copyOf(active), List.copyOf(takeOverPossible), requestId));
    }

    /** With none listed, all. */
    public synchronized void deactivate(String userId, List<String> listed, String requestId) {
        List<String> kept = statusOf(userId).active().stream()
                .filter(id -> !listed.isEmpty() && !listed.contains(id))
                .toList();
        set(userId, new Status(kept, List.of(), requestId));
    }

    private Alias permitted(User user, String id) {
        return directory
                .alias(id)
                .filter(alias -> alias.users().contains(user.id()))
                .orElseThrow(() ->
                        McpttWarning.NOT_THIS_ALIAS.because(user.id() + " is not among the users of an alias " + id));
    }

    private void set(String userId, Status status) {
        List<String> before = statusOf(userId).active();
        byUser.compute(userId, (id, old) -> status.equals(Status.NONE) ? null : status);
        for (String aliasId : before) {
            if (!status.active().contains(aliasId)) {
                byAlias.computeIfPresent(
                        aliasId,
                        (id, all) -> all.stream()
                                .filter(holder -> !holder.equals(userId))
                                .toList());
            }
        }
        for (String aliasId : status.active()) {
            if (!before.contains(aliasId)) {
                byAlias.merge(
                        aliasId,
                        List.of(userId),
                        (old, one) -> Stream.concat(old.stream(), one.stream()).toList());
            }
        }
        watchers.forEach(watcher -> watcher.accept(userId));
    }
}

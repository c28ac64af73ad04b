package org.mcptt.client.offnetwork.discovery;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/**
 * Maps users to addresses. It holds the configured peers, and caches discovered users until they expire.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Directory {
    private static final int MAX_ENTRIES = 1000;

    /** Pairs a discovery result with its expiry timer. */
    private record CacheEntry(Whereabouts whereabouts, Alarm expiry) {}

    private final Scheduler scheduler;
    private final Map<String, InetSocketAddress> configuredPeers;
    private final Consumer<String> expired;
    private final Map<String, CacheEntry> cache = new HashMap<>();

    Directory(Scheduler scheduler, Map<String, InetSocketAddress> configuredPeers, Consumer<String> expired) {
        this.scheduler = scheduler;
        this.configuredPeers = configuredPeers;
        this.expired = expired;
    }

    public Optional<Whereabouts> find(String user) {
        return Optional.ofNullable(cache.get(user))
                .map(CacheEntry::whereabouts)
                .or(() ->
                        Optional.ofNullable(configuredPeers.get(user)).map(address -> new Whereabouts(address, null)));
    }

    /** Removes the user's cached discovery result. */
    public void forget(String user) {
        CacheEntry removed = cache.remove(user);
        if (removed != null) {
            removed.expiry().cancel();
            expired.accept(user);
        }
    }

    boolean holds(String user, InetSocketAddress address) {
        return cache.containsKey(user)
                && cache.get(user).whereabouts().address().equals(address);
    }

    /**
     * Caches a discovery result. Returns false if the cache is full, or if the user is configured with another address.
     */
    boolean store(String user, Whereabouts whereabouts, Duration validity) {
        CacheEntry before = cache.get(user);
        if ((before == null && cache.size() == MAX_ENTRIES)
                || !configuredPeers.getOrDefault(user, whereabouts.address()).equals(whereabouts.address())) {
            return false;
        }
        Alarm expiry = before == null ? new Alarm(scheduler) : before.expiry();
        expiry.set(validity, () -> forget(user));
        cache.put(user, new CacheEntry(whereabouts, expiry));
        return true;
    }

    void clear() {
        cache.values().forEach(entry -> entry.expiry().cancel());
        cache.clear();
    }
}

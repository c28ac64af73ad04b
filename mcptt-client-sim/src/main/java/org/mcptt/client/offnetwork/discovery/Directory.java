package org.mcptt.client.offnetwork.discovery;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/** The peers that the user named, and those that discovery has found, until they expire. */
public final class Directory {
    private static final int MOST_STORED = 1000;

    private record Stored(Whereabouts whereabouts, Alarm expiry) {}

    private final Scheduler scheduler;
    private final Map<String, InetSocketAddress> named;
    private final Consumer<String> expired;
    private final Map<String, Stored> stored = new HashMap<>();

    Directory(Scheduler scheduler, Map<String, InetSocketAddress> named, Consumer<String> expired) {
        this.scheduler = scheduler;
        this.named = named;
        this.expired = expired;
    }

    public Optional<Whereabouts> find(String user) {
        return Optional.ofNullable(stored.get(user))
                .map(Stored::whereabouts)
                .or(() -> Optional.ofNullable(named.get(user)).map(address -> new Whereabouts(address, null)));
    }

    /** Forgets what discovery said of the user. */
    public void forget(String user) {
        Stored gone = stored.remove(user);
        if (gone != null) {
            gone.expiry().cancel();
            expired.accept(user);
        }
    }

    boolean holds(String user, InetSocketAddress address) {
        return stored.containsKey(user)
                && stored.get(user).whereabouts().address().equals(address);
    }

    /** Returns false if the table is full, or the user was named with another address. */
    boolean store(String user, Whereabouts whereabouts, Duration validity) {
        Stored before = stored.get(user);
        if ((before == null && stored.size() == MOST_STORED)
                || !named.getOrDefault(user, whereabouts.address()).equals(whereabouts.address())) {
            return false;
        }
        Alarm expiry = before == null ? new Alarm(scheduler) : before.expiry();
        expiry.set(validity, () -> forget(user));
        stored.put(user, new Stored(whereabouts, expiry));
        return true;
    }

    void clear() {
        stored.values().forEach(entry -> entry.expiry().cancel());
        stored.clear();
    }
}

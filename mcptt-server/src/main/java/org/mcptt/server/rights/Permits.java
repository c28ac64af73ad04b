package org.mcptt.server.rights;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Leave for a user to place one call to one target, which a transfer or a forwarding has given. For all threads. */
public final class Permits<T> {
    private static final Duration LIFETIME = Duration.ofSeconds(60);

    private record Permit<T>(String targetId, Instant expires, T grounds) {}

    /** Only the latest of each user, so nothing piles up. */
    private final Map<String, Permit<T>> permits = new ConcurrentHashMap<>();

    /** Returns what takes it back. */
    public Runnable grant(String userId, String targetId, T grounds, Instant now) {
        Permit<T> permit = new Permit<>(targetId, now.plus(LIFETIME), grounds);
        permits.put(userId, permit);
        return () -> permits.remove(userId, permit);
    }

    /** Uses it up. */
    public Optional<T> claim(String userId, String targetId, Instant now) {
        return Optional.ofNullable(permits.get(userId))
                .filter(permit -> permit.targetId().equals(targetId)
                        && permits.remove(userId, permit)
                        && now.isBefore(permit.expires()))
                .map(Permit::grounds);
    }
}

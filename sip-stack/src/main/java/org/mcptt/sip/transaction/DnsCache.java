package org.mcptt.sip.transaction;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Dns;

/**
 * One thread's cache of the DNS records of one type. Expired records are served while the name servers are slow or down
 * (RFC 8767), so that a DNS outage stops no calls.
 */
final class DnsCache<T> {
    /** How long a request waits for a name that has never been looked up. */
    private static final Duration FIRST_WAIT = Duration.ofSeconds(4);

    /** How long a request waits for fresh records before it uses the expired ones. */
    private static final Duration STALE_WAIT = Duration.ofMillis(500);

    /** How long a request waits for a host that had no address, since it has nothing to fall back on. */
    private static final Duration NO_ADDRESS_WAIT = Duration.ofSeconds(2);

    private static final Duration RETRY_INTERVAL = Duration.ofSeconds(5);
    private static final Duration NO_SERVICE_TTL = Duration.ofSeconds(30);
    private static final Duration MIN_TTL = Duration.ofSeconds(1);
    private static final Duration MAX_TTL = Duration.ofHours(1);

    /** Peers choose the names in Contact and Record-Route, so the cache must be bounded. */
    private static final int MAX_NAMES = 1024;

    private static final class Entry<T> {
        @Nullable
        List<T> records;

        CompletableFuture<List<T>> result = new CompletableFuture<>();
        long expiresNanos;
        boolean refreshing;
    }

    private final Scheduler scheduler;
    private final Function<String, CompletableFuture<Dns.Answer<T>>> lookUp;
    private final Duration negativeTtl;
    private final Duration negativeWait;
    private final Map<String, Entry<T>> entries = new LinkedHashMap<>(16, 0.75f, /* accessOrder= */ true);

    private DnsCache(
            Scheduler scheduler,
            Function<String, CompletableFuture<Dns.Answer<T>>> lookUp,
            Duration negativeTtl,
            Duration negativeWait) {
        this.scheduler = scheduler;
        this.lookUp = lookUp;
        this.negativeTtl = negativeTtl;
        this.negativeWait = negativeWait;
    }

    /** Creates a cache of NAPTR or SRV records, which many names do not have. */
    static <T> DnsCache<T> ofServices(Scheduler scheduler, Function<String, CompletableFuture<Dns.Answer<T>>> lookUp) {
        return new DnsCache<>(scheduler, lookUp, NO_SERVICE_TTL, STALE_WAIT);
    }

    static <T> DnsCache<T> ofAddresses(Scheduler scheduler, Function<String, CompletableFuture<Dns.Answer<T>>> lookUp) {
        return new DnsCache<>(scheduler, lookUp, RETRY_INTERVAL, NO_ADDRESS_WAIT);
    }

    /** The result completes on the scheduler's thread, and never exceptionally. */
    CompletableFuture<List<T>> get(String name) {
        Entry<T> entry = entries.computeIfAbsent(name, first -> new Entry<>());
        if (entries.size() > MAX_NAMES) {
            entries.remove(entries.keySet().iterator().next());
        }
        if (!entry.refreshing && (entry.records == null || scheduler.nanoTime() - entry.expiresNanos >= 0)) {
            refresh(name, entry);
        }
        return entry.result;
    }

    private void refresh(String name, Entry<T> entry) {
        List<T> stale = entry.records == null ? List.of() : entry.records;
        Duration wait = entry.records == null ? FIRST_WAIT : stale.isEmpty() ? negativeWait : STALE_WAIT;
        CompletableFuture<List<T>> result = new CompletableFuture<>();
        entry.result = result;
        entry.refreshing = true;
        Scheduler.Timer timeout = scheduler.schedule(wait, () -> result.complete(stale));
        var unused = lookUp.apply(name)
                .whenComplete((answer, failure) -> scheduler.dispatch(() -> {
                    List<T> records = failure == null ? answer.records() : stale;
                    Duration ttl = failure == null ? ttlOf(answer) : RETRY_INTERVAL;
                    timeout.cancel();
                    entry.records = records;
                    entry.result = CompletableFuture.completedFuture(records);
                    entry.expiresNanos = scheduler.nanoTime() + ttl.toNanos();
                    entry.refreshing = false;
                    result.complete(records);
                }));
    }

    private Duration ttlOf(Dns.Answer<T> answer) {
        if (answer.records().isEmpty()) {
            return negativeTtl;
        }
        Duration ttl = answer.ttl();
        return ttl.compareTo(MIN_TTL) < 0 ? MIN_TTL : ttl.compareTo(MAX_TTL) > 0 ? MAX_TTL : ttl;
    }
}

package org.mcptt.sip.transaction;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.time.Scheduler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Remembers which next hops are down, for all endpoints of a stack. The endpoint that found a hop down probes it with
 * OPTIONS until it answers. Thread-safe.
 */
final class HopHealth {
    private static final Logger LOG = LoggerFactory.getLogger(HopHealth.class);

    private static final Duration PROBE_INTERVAL = Duration.ofSeconds(5);

    /** A hop that no request has led to for this long is forgotten, because it has probably been removed from DNS. */
    private static final Duration RETENTION = Duration.ofHours(1);

    /** Peers choose the names in Contact and Record-Route, so the number of probed hops must be bounded. */
    private static final int MAX_HOPS = 256;

    private static final class Outage {
        volatile long wantedNanos;

        Outage(long nowNanos) {
            wantedNanos = nowNanos;
        }
    }

    private final Map<Target.Key, Outage> outages = new ConcurrentHashMap<>();
    private final LongAdder failures = new LongAdder();
    private final LongAdder recoveries = new LongAdder();

    boolean isDown(Target target, long nowNanos) {
        Outage outage = outages.get(target.key());
        if (outage != null) {
            outage.wantedNanos = nowNanos;
        }
        return outage != null;
    }

    /** @param retryAfter how long the hop asked to be left alone */
    void markDown(SipEndpoint endpoint, Target target, String cause, Duration retryAfter) {
        Outage outage = new Outage(endpoint.scheduler().nanoTime());
        if (outages.size() < MAX_HOPS && outages.putIfAbsent(target.key(), outage) == null) {
            failures.increment();
            LOG.warn("next hop {} is down: {}", target, cause);
            probeAfter(
                    retryAfter.compareTo(PROBE_INTERVAL) > 0 ? retryAfter : PROBE_INTERVAL, endpoint, target, outage);
        }
    }

    void markUp(Target target) {
        if (outages.remove(target.key()) != null) {
            recoveries.increment();
            LOG.info("next hop {} is up again", target);
        }
    }

    SipStack.Hops status() {
        return new SipStack.Hops(outages.size(), failures.sum(), recoveries.sum());
    }

    private void probeAfter(Duration delay, SipEndpoint endpoint, Target target, Outage outage) {
        Scheduler scheduler = endpoint.scheduler();
        scheduler.schedule(delay, () -> {
            if (scheduler.nanoTime() - outage.wantedNanos > RETENTION.toNanos()) {
                outages.remove(target.key(), outage);
            } else if (outage.equals(outages.get(target.key()))) {
                probe(endpoint, target, () -> markUp(target));
                probeAfter(PROBE_INTERVAL, endpoint, target, outage);
            }
        });
    }

    /** Sends an OPTIONS to the hop itself, and runs {@code alive} if it soon gives any final response but 503. */
    static void probe(SipEndpoint endpoint, Target target, Runnable alive) {
        String uri =
                "sip:" + Uri.bracketed(target.hop().host()) + ":" + target.hop().port();
        SipRequest options = SipRequest.outOfDialog(
                "OPTIONS", uri, "sip:" + endpoint.localFor(target.hop()).sentBy(), uri, endpoint.newCallId());
        ClientTransaction probe =
                new ClientTransaction(endpoint, "OPTIONS", ClientTransaction.newBranch(), response -> {
                    if (!response.isLocal() && !response.isProvisional() && response.status() != 503) {
                        alive.run();
                    }
                });
        // With 0, a proxy would answer 483 before it checks whether it is in service.
        probe.startAt(options.withHeaders(options.headers().replace("Max-Forwards", "1")), target, () -> {});
        endpoint.scheduler().schedule(SipTimers.T2, probe::abandon);
    }
}

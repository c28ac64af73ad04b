package org.mcptt.server.cluster.infinispan;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jgroups.stack.IpAddress;
import org.mcptt.server.support.LogLine;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.ListeningPoint;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Remembers the members whose messages cannot be read because their secret, domain or protocol version differs. Their
 * names are not authenticated, so the list and the logging are bounded.
 */
final class JoinFailures {

    private static final Logger LOG = LoggerFactory.getLogger(JoinFailures.class);
    private static final Duration RETENTION = Duration.ofMinutes(1);
    private static final int MAX_ENTRIES = 16;

    private record Refused(String why, Instant until) {}

    private final Map<String, Refused> latest = new LinkedHashMap<>();
    private final Predicate<IpAddress> connected;

    JoinFailures(Predicate<IpAddress> connected) {
        this.connected = connected;
    }

    /**
     * Records a failure. Returns the address to notify, if the failure is new and a connection to it is already open.
     */
    synchronized Optional<IpAddress> add(String name, String why) {
        removeExpired();
        InetSocketAddress address;
        try {
            address = ListeningPoint.parse("tcp://" + name).address();
        } catch (IllegalArgumentException malformed) {
            return Optional.empty();
        }
        String member = Addresses.text(address);
        if (latest.size() >= MAX_ENTRIES
                || latest.putIfAbsent(member, new Refused(why, Instant.now().plus(RETENTION))) != null) {
            return Optional.empty();
        }
        LOG.error(
                "{}",
                new LogLine()
                        .word("cluster")
                        .word("cannot join")
                        .field("member", member)
                        .field("reason", why));
        return Optional.of(new IpAddress(address)).filter(connected);
    }

    synchronized List<String> all() {
        removeExpired();
        return latest.entrySet().stream()
                .map(one -> one.getKey() + " and this member cannot join: "
                        + one.getValue().why())
                .toList();
    }

    private void removeExpired() {
        latest.values().removeIf(refused -> refused.until().isBefore(Instant.now()));
    }
}

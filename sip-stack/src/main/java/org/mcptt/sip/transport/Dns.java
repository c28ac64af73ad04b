package org.mcptt.sip.transport;

import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * The DNS lookups that locate a SIP server (RFC 3263). It is thread-safe, and no method blocks. Each lookup completes
 * within some seconds: with no records if there are none, and exceptionally if no name server gave an answer.
 */
public interface Dns {
    /** The records of one name and type, and for how long they may be cached. */
    record Answer<T>(List<T> records, Duration ttl) {
        public static <T> Answer<T> none() {
            return new Answer<>(List.of(), Duration.ZERO);
        }
    }

    /** A NAPTR record (RFC 3403), without the regular expression, which SIP does not use. */
    record Naptr(int order, int preference, String flags, String service, String replacement) {}

    /** An SRV record (RFC 2782). An empty target means that the domain does not offer the service. */
    record Srv(int priority, int weight, int port, String target) {}

    CompletableFuture<Answer<Naptr>> naptr(String domain);

    /** Looks up a name such as {@code _sip._udp.example.org}. */
    CompletableFuture<Answer<Srv>> srv(String name);

    CompletableFuture<Answer<InetAddress>> addresses(String host);
}

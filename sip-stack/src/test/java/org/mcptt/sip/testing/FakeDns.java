package org.mcptt.sip.testing;

import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Dns;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Network;

/** DNS records in memory, answered on a fake clock. */
public final class FakeDns implements Dns {
    public static final Duration TTL = Duration.ofSeconds(60);

    /** Each lookup so far, as its type and name. */
    public final List<String> queries = new ArrayList<>();

    /** Each link that was opened, as its hop and the domain that a certificate would be checked against. */
    public final List<String> opened = new ArrayList<>();

    /** Hops to which a connection hangs until its timeout of 4 s. */
    public final Set<String> hanging = new HashSet<>();

    private final FakeClock clock;
    private final Map<String, List<Naptr>> naptr = new HashMap<>();
    private final Map<String, List<Srv>> srv = new HashMap<>();
    private final Map<String, List<InetAddress>> addresses = new HashMap<>();
    private boolean down;

    public FakeDns(FakeClock clock) {
        this.clock = clock;
    }

    public void set(String host, String... literals) {
        addresses.put(host, Stream.of(literals).map(Addresses::parse).toList());
    }

    public void set(String name, Srv... records) {
        srv.put(name, List.of(records));
    }

    public void set(String domain, Naptr... records) {
        naptr.put(domain, List.of(records));
    }

    /** While the name server is down, each lookup fails after 4 s. */
    public void setDown(boolean isDown) {
        down = isDown;
    }

    @Override
    public CompletableFuture<Answer<Naptr>> naptr(String domain) {
        return answer("NAPTR", domain, naptr);
    }

    @Override
    public CompletableFuture<Answer<Srv>> srv(String name) {
        return answer("SRV", name, srv);
    }

    @Override
    public CompletableFuture<Answer<InetAddress>> addresses(String host) {
        return answer("A", host, addresses);
    }

    private <T> CompletableFuture<Answer<T>> answer(String type, String name, Map<String, List<T>> zone) {
        queries.add(type + " " + name);
        if (down) {
            return failLater(new TimeoutException());
        }
        return CompletableFuture.supplyAsync(() -> new Answer<>(zone.getOrDefault(name, List.of()), TTL), clock);
    }

    private <T> CompletableFuture<T> failLater(Exception failure) {
        CompletableFuture<T> result = new CompletableFuture<>();
        clock.schedule(Duration.ofSeconds(4), () -> result.completeExceptionally(failure));
        return result;
    }

    /** Returns the network with this DNS. */
    public Network serving(Network network) {
        return new Network() {
            @Override
            public void deliverTo(Receiver receiver) {
                network.deliverTo(receiver);
            }

            @Override
            public List<ListeningPoint> listeningPoints() {
                return network.listeningPoints();
            }

            @Override
            public CompletableFuture<Link> open(Hop hop) {
                return hanging.contains(hop.toString())
                        ? failLater(new UnreachableException(hop, "timed out", true))
                        : network.open(hop);
            }

            @Override
            public CompletableFuture<Link> open(Hop hop, String domain) {
                opened.add(hop + " " + domain);
                return open(hop);
            }

            @Override
            public Optional<Dns> dns() {
                return Optional.of(FakeDns.this);
            }
        };
    }
}

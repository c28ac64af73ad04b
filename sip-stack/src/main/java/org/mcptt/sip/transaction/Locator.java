package org.mcptt.sip.transaction;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Dns;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Network;
import org.mcptt.sip.transport.Transport;

/** Finds the servers behind a host name by NAPTR, SRV and address records (RFC 3263 4). Only one thread may use it. */
final class Locator {
    private static final int MAX_SERVERS = 16;

    /** The name of some SRV records, and the transport that they are for. */
    private record Service(Transport transport, String name) {}

    private final Network network;
    private final DnsCache<Dns.Naptr> naptr;
    private final DnsCache<Dns.Srv> srv;
    private final DnsCache<InetAddress> addresses;

    Locator(Network network, Dns dns, Scheduler scheduler) {
        this.network = network;
        this.naptr = DnsCache.ofServices(scheduler, dns::naptr);
        this.srv = DnsCache.ofServices(scheduler, dns::srv);
        this.addresses = DnsCache.ofAddresses(scheduler, dns::addresses);
    }

    /**
     * Returns hops with literal addresses, in the order in which to try them.
     *
     * @param uri the URI that {@code hop} was made from, if any. A hop alone does not tell whether a port was given.
     * @param seed decides among SRV records of equal priority, so that all requests of a call get the same order
     */
    CompletableFuture<List<Hop>> locate(Hop hop, @Nullable Uri uri, long seed) {
        if (uri == null || uri.port() >= 0) {
            return addressesOf(uri == null ? hop : at(hop, hop.transport(), hop.host(), uri.port()));
        }
        boolean secure = uri.scheme().equals("sips");
        List<Transport> transports = hop.pinned() ? List.of(hop.transport()) : listenedTransports();
        List<Service> usual = transports.stream()
                .map(transport -> new Service(transport, srvPrefix(transport) + hop.host()))
                .toList();
        // These are needed only if the step before finds nothing. Asking at once bounds the wait for a silent name
        // server.
        usual.forEach(service -> {
            var unused = srv.get(service.name());
        });
        Hop plain = at(hop, hop.transport(), hop.host(), hop.transport().defaultPort());
        CompletableFuture<List<Hop>> withoutSrv = addressesOf(plain);

        boolean useNaptr = !hop.pinned() || (secure && !uri.parameters().has("transport"));
        CompletableFuture<List<Service>> services = useNaptr
                ? naptr.get(hop.host()).thenApply(records -> offered(records, transports))
                : completedFuture(List.of());
        return services.thenCompose(offered -> all(offered.isEmpty() ? usual : offered, one -> servers(hop, one, seed)))
                .thenCompose(servers -> servers.isEmpty() ? withoutSrv : all(servers, this::addressesOf));
    }

    private List<Transport> listenedTransports() {
        return Arrays.stream(Transport.values())
                .filter(transport ->
                        network.listeningPoints().stream().anyMatch(point -> point.transport() == transport))
                .toList();
    }

    /** Returns the services that we can use, best first. If that is TLS, its failure must not lead to clear text. */
    private static List<Service> offered(List<Dns.Naptr> records, List<Transport> transports) {
        List<Service> services = records.stream()
                .filter(record -> record.flags().equalsIgnoreCase("s"))
                .sorted(Comparator.comparingInt(Dns.Naptr::order).thenComparingInt(Dns.Naptr::preference))
                .flatMap(record -> transportOf(record, transports).stream()
                        .map(transport -> new Service(transport, record.replacement())))
                .toList();
        return services.isEmpty() || services.get(0).transport() != Transport.TLS
                ? services
                : services.stream()
                        .filter(service -> service.transport() == Transport.TLS)
                        .toList();
    }

    private static Optional<Transport> transportOf(Dns.Naptr record, List<Transport> transports) {
        return transports.stream()
                .filter(transport -> record.service().equalsIgnoreCase(naptrService(transport)))
                .findFirst();
    }

    private static String naptrService(Transport transport) {
        return switch (transport) {
            case UDP -> "SIP+D2U";
            case TCP -> "SIP+D2T";
            case TLS -> "SIPS+D2T";
        };
    }

    private static String srvPrefix(Transport transport) {
        return transport == Transport.TLS ? "_sips._tcp." : "_sip._" + transport.parameter() + ".";
    }

    private CompletableFuture<List<Hop>> servers(Hop hop, Service service, long seed) {
        return srv.get(service.name())
                .thenApply(records -> ordered(records, seed).stream()
                        .map(record -> at(hop, service.transport(), record.target(), record.port()))
                        .toList());
    }

    /** Orders SRV records by priority, and those of one priority at random in proportion to their weights (RFC 2782). */
    private static List<Dns.Srv> ordered(List<Dns.Srv> records, long seed) {
        record Drawn(Dns.Srv server, double rank) {}
        List<Drawn> drawn = new ArrayList<>();
        for (Dns.Srv server : records) {
            // The draw depends on the record and not on its place, because name servers rotate their answers.
            long own = seed * 0x9E3779B97F4A7C15L + server.target().hashCode() * 65_537L + server.port();
            // Of several exponential variables, each is the least with a probability in proportion to its rate.
            double rate = server.weight() == 0 ? 1e-6 : server.weight();
            drawn.add(new Drawn(server, -Math.log(1 - new SplittableRandom(own).nextDouble()) / rate));
        }
        return drawn.stream()
                .sorted(Comparator.comparingInt((Drawn one) -> one.server().priority())
                        .thenComparingDouble(Drawn::rank))
                .map(Drawn::server)
                .limit(MAX_SERVERS)
                .toList();
    }

    private CompletableFuture<List<Hop>> addressesOf(Hop server) {
        if (server.host().isEmpty() || server.port() == 0) {
            return completedFuture(List.of());
        }
        return addresses
                .get(server.host())
                .thenApply(found -> found.stream()
                        .filter(this::listensOnFamilyOf)
                        .map(address -> at(server, server.transport(), Addresses.text(address), server.port()))
                        .toList());
    }

    private boolean listensOnFamilyOf(InetAddress address) {
        return network.listeningPoints().stream()
                .anyMatch(
                        point -> Addresses.isSameFamily(address, point.address().getAddress()));
    }

    private static Hop at(Hop hop, Transport transport, String host, int port) {
        return new Hop(transport, host, port, hop.pinned(), null);
    }

    /** Starts a lookup for each item at once, and joins their results in the items' order. */
    private static <T> CompletableFuture<List<Hop>> all(List<T> items, Function<T, CompletableFuture<List<Hop>>> each) {
        CompletableFuture<List<Hop>> joined = completedFuture(new ArrayList<>());
        for (T item : items) {
            joined = joined.thenCombine(each.apply(item), (before, more) -> {
                before.addAll(more);
                return before;
            });
        }
        return joined;
    }
}

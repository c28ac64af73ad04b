package org.mcptt.sip.netty;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.netty.channel.ChannelFuture;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Dns;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Network;
import org.mcptt.sip.transport.Tap;
import org.mcptt.sip.transport.Transport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The SIP transports (UDP, TCP and TLS) on Netty. They run on the same event loops as the calls. */
public final class NettyNetwork implements Network, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(NettyNetwork.class);

    /** Resolves a host name to its addresses. It may block. */
    public interface NameService {
        InetAddress[] addressesOf(String host) throws UnknownHostException;
    }

    /** The socket settings: the DSCP, the TLS configuration, the observer of messages and the name service. */
    public record Options(int dscp, @Nullable Tls tls, Tap tap, NameService names) {
        public Options(int dscp, @Nullable Tls tls, Tap tap) {
            this(dscp, tls, tap, InetAddress::getAllByName);
        }
    }

    private final EventLoops loops;
    private final Options options;
    private final Connections connections;
    private final SystemResolver resolver;
    private final @Nullable NettyDns dns;
    private final List<ListeningPoint> points = new CopyOnWriteArrayList<>();
    private final Map<ListeningPoint, DatagramListener> datagramListeners = new ConcurrentHashMap<>();
    private final BoundedCache<Hop, Link> literalHops = new BoundedCache<>();
    private volatile Receiver receiver = (octets, source) -> true;

    /** Creates a network that finds the addresses of a name with the options' name service, and uses no NAPTR or SRV. */
    public NettyNetwork(EventLoops loops, Options options) {
        this.loops = loops;
        this.options = options;
        this.connections = new Connections(loops, options, this::received);
        this.resolver = new SystemResolver(options.names());
        this.dns = null;
    }

    /**
     * Creates a network that locates servers by NAPTR, SRV and address records (RFC 3263).
     *
     * @param nameServers the name servers to ask, or none for those in /etc/resolv.conf
     */
    public NettyNetwork(EventLoops loops, Options options, List<InetSocketAddress> nameServers) {
        this.loops = loops;
        this.options = options;
        this.connections = new Connections(loops, options, this::received);
        this.resolver = new SystemResolver(options.names());
        this.dns = new NettyDns(SystemFiles.standard(), nameServers, points, resolver);
    }

    /**
     * Binds a socket and waits for the result. Port 0 picks a free port; TCP then shares the UDP port number if it can.
     */
    public ListeningPoint listen(ListeningPoint wanted) throws IOException {
        if (wanted.address().getPort() == 0 && wanted.transport() == Transport.TCP && !points.isEmpty()) {
            try {
                return listen(
                        wanted.onPort(points.get(points.size() - 1).address().getPort()));
            } catch (IOException taken) {
                LOG.debug("TCP takes a port of its own");
            }
        }
        ListeningPoint twin = twinOf(wanted);
        DatagramListener listener = wanted.transport() == Transport.UDP
                ? new DatagramListener(loops, options, this::received, wanted)
                : null;
        ChannelFuture bound = listener != null ? listener.bind(twin != null) : connections.listen(wanted, twin);
        if (!bound.isSuccess()) {
            throw new IOException("cannot listen on " + wanted + ": " + describe(bound.cause()));
        }
        ListeningPoint point =
                wanted.onPort(((InetSocketAddress) bound.channel().localAddress()).getPort());
        if (listener != null) {
            datagramListeners.put(point, listener);
        }
        points.add(point);
        return point;
    }

    /** Adds a local point for outgoing connections only. A handset without a certificate uses one for TLS. */
    public void connectFrom(ListeningPoint point) {
        points.add(point);
    }

    /** Returns our listening point that has this wildcard's transport and port, on the other IP version. */
    private @Nullable ListeningPoint twinOf(ListeningPoint wanted) {
        InetAddress address = wanted.address().getAddress();
        return points.stream()
                .filter(point -> address.isAnyLocalAddress()
                        && point.address().getAddress().isAnyLocalAddress()
                        && !Addresses.isSameFamily(address, point.address().getAddress())
                        && point.transport() == wanted.transport()
                        && point.address().getPort() == wanted.address().getPort())
                .findFirst()
                .orElse(null);
    }

    private boolean received(byte[] octets, Link source) {
        options.tap().passed(false, source, octets);
        return receiver.received(octets, source);
    }

    @Override
    public void deliverTo(Receiver receiver) {
        this.receiver = receiver;
    }

    @Override
    public List<ListeningPoint> listeningPoints() {
        return Collections.unmodifiableList(points);
    }

    @Override
    public Optional<Dns> dns() {
        return Optional.of(dns != null ? dns : resolver);
    }

    @Override
    public CompletableFuture<Link> open(Hop hop) {
        return open(hop, hop.host());
    }

    @Override
    public CompletableFuture<Link> open(Hop hop, String domain) {
        Link known =
                hop.connection() == null ? literalHops.get(hop) : connections.find(hop.transport(), hop.connection());
        return known != null
                ? CompletableFuture.completedFuture(known)
                : resolver.resolve(hop.host()).thenCompose(addresses -> open(hop, domain, addresses));
    }

    /** Opens a link to the first of the addresses that takes it. */
    private CompletableFuture<Link> open(Hop hop, String domain, List<InetAddress> addresses) {
        CompletableFuture<Link> link = null;
        for (InetAddress address : addresses) {
            InetSocketAddress remote = new InetSocketAddress(address, hop.port());
            ListeningPoint local = localFor(new Hop(hop.transport(), Addresses.text(address), hop.port(), true, null));
            if (!Addresses.isSameFamily(address, local.address().getAddress())) {
                continue;
            }
            if (hop.transport().isReliable()) {
                link = link == null
                        ? connections.open(hop, domain, remote, local)
                        : link.exceptionallyCompose(failure -> connections.open(hop, domain, remote, local));
            } else if (local.transport() == Transport.UDP) {
                DatagramListener listener = requireNonNull(datagramListeners.get(local));
                Link made = listener.linkTo(local, remote);
                boolean constant = Addresses.isLiteral(hop.host()) && !listener.isWildcard();
                return CompletableFuture.completedFuture(constant ? literalHops.put(hop, made) : made);
            }
        }
        String cause = addresses.isEmpty() ? "the name does not resolve" : "we listen on no address that suits it";
        return link != null ? link : CompletableFuture.failedFuture(new UnreachableException(hop, cause, false));
    }

    public ConnectionCount connections() {
        return connections.count();
    }

    /** Returns the operating system's error text, without what Netty adds around it. */
    static String describe(Throwable failure) {
        String words =
                requireNonNullElse(failure.getMessage(), failure.getClass().getSimpleName());
        return words.replaceFirst("^\\w+\\(\\.\\.\\) failed[^:]*: ", "").replaceFirst(": \\S*/\\S+$", "");
    }

    /** Stops listening. Open connections are closed when the event loops stop. */
    @Override
    public void close() {
        datagramListeners.values().forEach(DatagramListener::close);
        connections.stopListening();
        resolver.close();
        if (dns != null) {
            dns.close();
        }
    }
}

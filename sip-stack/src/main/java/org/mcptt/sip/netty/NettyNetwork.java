package org.mcptt.sip.netty;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.transport.Addresses;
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
    private static final int SOCKET_BUFFER = 4 << 20;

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
    private final Resolver resolver;
    private final List<ListeningPoint> points = new CopyOnWriteArrayList<>();
    private final Map<ListeningPoint, Channel> sockets = new ConcurrentHashMap<>();
    private final BoundedCache<Hop, Link> literalHops = new BoundedCache<>();
    private volatile Receiver receiver = (octets, source) -> true;

    public NettyNetwork(EventLoops loops, Options options) {
        this.loops = loops;
        this.options = options;
        this.connections = new Connections(loops, options, this::received);
        this.resolver = new Resolver(options.names());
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
        ChannelFuture bound = wanted.transport() == Transport.UDP ? listenOnUdp(wanted) : connections.listen(wanted);
        if (!bound.awaitUninterruptibly().isSuccess()) {
            throw new IOException("cannot listen on " + wanted + ": " + describe(bound.cause()));
        }
        ListeningPoint point =
                wanted.onPort(((InetSocketAddress) bound.channel().localAddress()).getPort());
        sockets.put(point, bound.channel());
        points.add(point);
        return point;
    }

    /** Adds a local point for outgoing connections only. A handset without a certificate uses one for TLS. */
    public void connectFrom(ListeningPoint point) {
        points.add(point);
    }

    private ChannelFuture listenOnUdp(ListeningPoint wanted) {
        BoundedCache<InetSocketAddress, Link> sources = new BoundedCache<>();
        return new Bootstrap()
                .group(loops.group())
                .channelFactory(loops.datagramChannels(wanted.address().getAddress()))
                .option(ChannelOption.SO_RCVBUF, SOCKET_BUFFER)
                .option(ChannelOption.SO_SNDBUF, SOCKET_BUFFER)
                .option(
                        ChannelOption.WRITE_BUFFER_WATER_MARK,
                        new WriteBufferWaterMark(SOCKET_BUFFER, 2 * SOCKET_BUFFER))
                .option(ChannelOption.IP_TOS, options.dscp() << 2)
                .option(
                        ChannelOption.RECVBUF_ALLOCATOR,
                        new FixedRecvByteBufAllocator(SipMessage.MAX_SIZE).maxMessagesPerRead(64))
                .handler(new SimpleChannelInboundHandler<DatagramPacket>() {
                    @Override
                    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
                        Link link = sources.get(packet.sender());
                        if (link == null) {
                            ListeningPoint local =
                                    wanted.onPort(packet.recipient().getPort());
                            link = sources.put(
                                    packet.sender(),
                                    new DatagramLink(context.channel(), local, packet.sender(), options.tap()));
                        }
                        received(ByteBufUtil.getBytes(packet.content()), link);
                    }

                    @Override
                    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                        LOG.warn("error on {}: {}", wanted, describe(cause));
                    }
                })
                .bind(wanted.address());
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
    public CompletableFuture<Link> open(Hop hop) {
        Link known =
                hop.connection() == null ? literalHops.get(hop) : connections.find(hop.transport(), hop.connection());
        return known != null
                ? CompletableFuture.completedFuture(known)
                : resolver.resolve(hop.host()).thenCompose(addresses -> open(hop, addresses));
    }

    private CompletableFuture<Link> open(Hop hop, List<InetAddress> addresses) {
        for (InetAddress address : addresses) {
            InetSocketAddress remote = new InetSocketAddress(address, hop.port());
            ListeningPoint local = localFor(new Hop(hop.transport(), Addresses.text(address), hop.port(), true, null));
            if (!Addresses.isSameFamily(address, local.address().getAddress())) {
                continue;
            }
            if (hop.transport().isReliable()) {
                return connections.open(hop, remote, local);
            }
            if (local.transport() == Transport.UDP) {
                Link link = new DatagramLink(requireNonNull(sockets.get(local)), local, remote, options.tap());
                return CompletableFuture.completedFuture(
                        Addresses.literal(hop.host()).isPresent() ? literalHops.put(hop, link) : link);
            }
        }
        String cause = addresses.isEmpty() ? "the name does not resolve" : "we listen on no address that suits it";
        return CompletableFuture.failedFuture(new UnreachableException(hop, cause, false));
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
        sockets.values().forEach(socket -> socket.close().awaitUninterruptibly());
        resolver.close();
    }
}

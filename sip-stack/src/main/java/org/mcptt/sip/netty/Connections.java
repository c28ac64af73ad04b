package org.mcptt.sip.netty;

import static java.util.Objects.requireNonNull;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.ConnectTimeoutException;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Network;
import org.mcptt.sip.transport.Transport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Accepts, opens and keeps track of the TCP and TLS connections. */
final class Connections {
    private static final Logger LOG = LoggerFactory.getLogger(Connections.class);

    /** The timeout is long enough to survive one lost SYN. */
    private static final int CONNECT_TIMEOUT_MILLIS = 2000;

    /**
     * Identifies a connection. An outgoing TLS connection is reused only for the name that its certificate was checked
     * against.
     */
    private record Key(Transport transport, InetSocketAddress remote, String name) {}

    private record Listener(Channel socket, List<ListeningPoint> points) {}

    private final EventLoops loops;
    private final NettyNetwork.Options options;
    private final Network.Receiver receiver;
    private final ConnectionLimiter limiter = new ConnectionLimiter(ConnectionLimiter::maxConnections);
    private final AtomicLong totalQueued = new AtomicLong();
    private final LongAdder closedOverLimit = new LongAdder();
    private final Map<ListeningPoint, Listener> listeners = new ConcurrentHashMap<>();
    private final Map<Key, Link> established = new ConcurrentHashMap<>();
    private final Map<Key, CompletableFuture<Link>> opened = new ConcurrentHashMap<>();

    Connections(EventLoops loops, NettyNetwork.Options options, Network.Receiver receiver) {
        this.loops = loops;
        this.options = options;
        this.receiver = receiver;
    }

    /**
     * Binds a listening point. Netty's socket for either wildcard accepts both IP versions, and cannot be told not to. So
     * the second wildcard on a port shares the socket of the first.
     *
     * @param twin our listening point with the same port on the wildcard of the other IP version, if there is one
     */
    ChannelFuture listen(ListeningPoint point, @Nullable ListeningPoint twin) {
        Listener shared = twin == null ? null : listeners.get(twin);
        if (shared != null
                && ((InetSocketAddress) shared.socket().localAddress()).getAddress() instanceof Inet6Address) {
            shared.points().add(point);
            return shared.socket().newSucceededFuture();
        }
        List<ListeningPoint> points = new CopyOnWriteArrayList<>(List.of(point));
        ChannelFuture bound = bind(points).awaitUninterruptibly();
        if (bound.isSuccess()) {
            int port = ((InetSocketAddress) bound.channel().localAddress()).getPort();
            listeners.put(point.onPort(port), new Listener(bound.channel(), points));
        }
        return bound;
    }

    void stopListening() {
        listeners.values().forEach(listener -> listener.socket().close().awaitUninterruptibly());
    }

    private ChannelFuture bind(List<ListeningPoint> points) {
        return new ServerBootstrap()
                .group(loops.group())
                .channelFactory(loops.serverChannels())
                .option(ChannelOption.SO_REUSEADDR, true)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        InetSocketAddress remote = (InetSocketAddress) channel.remoteAddress();
                        if (!admit(channel, remote)) {
                            return;
                        }
                        ListeningPoint point = points.stream()
                                .filter(one ->
                                        Addresses.isSameFamily(one.address().getAddress(), remote.getAddress()))
                                .findFirst()
                                .orElse(points.get(0));
                        if (point.transport() == Transport.TLS) {
                            channel.pipeline().addLast(tls().accepting(channel.alloc()));
                        }
                        int port = ((InetSocketAddress) channel.localAddress()).getPort();
                        prepare(channel, new Reader(point.transport(), point.onPort(port), new CompletableFuture<>()));
                    }
                })
                .bind(points.get(0).address());
    }

    @Nullable
    Link find(Transport transport, InetSocketAddress remote) {
        Link link = established.get(new Key(transport, remote, ""));
        return link != null && link.isOpen() ? link : null;
    }

    CompletableFuture<Link> open(Hop hop, String domain, InetSocketAddress remote, ListeningPoint local) {
        Link known = hop.transport() == Transport.TCP ? find(Transport.TCP, remote) : null;
        if (known != null) {
            return CompletableFuture.completedFuture(known);
        }
        if (hop.transport() == Transport.TLS && options.tls() == null) {
            return CompletableFuture.failedFuture(
                    new Network.UnreachableException(hop, "TLS is not configured", false));
        }
        Key key = new Key(hop.transport(), remote, hop.transport() == Transport.TLS ? domain : "");
        CompletableFuture<Link> fresh = new CompletableFuture<>();
        CompletableFuture<Link> pending = opened.putIfAbsent(key, fresh);
        if (pending != null) {
            return pending;
        }
        connect(hop, key, local, fresh);
        return fresh;
    }

    private void connect(Hop hop, Key key, ListeningPoint local, CompletableFuture<Link> result) {
        CompletableFuture<Link> ready = new CompletableFuture<>();
        var unused = ready.whenComplete((link, failure) -> {
            if (failure == null) {
                result.complete(link);
            } else {
                opened.remove(key, result);
                result.completeExceptionally(new Network.UnreachableException(
                        hop, NettyNetwork.describe(failure), failure instanceof ConnectTimeoutException));
            }
        });
        ChannelFuture connecting = new Bootstrap()
                .group(loops.group())
                .channelFactory(loops.socketChannels())
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MILLIS)
                .handler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        if (!admit(channel, key.remote())) {
                            ready.completeExceptionally(new IOException("we have too many connections"));
                            return;
                        }
                        if (hop.transport() == Transport.TLS) {
                            channel.pipeline().addLast(tls().connecting(channel.alloc(), key.name(), hop.port()));
                        }
                        prepare(channel, new Reader(hop.transport(), local, ready));
                        channel.closeFuture().addListener(closed -> opened.remove(key, result));
                    }
                })
                .connect(key.remote(), new InetSocketAddress(local.address().getAddress(), 0));
        connecting.addListener(done -> {
            if (!done.isSuccess()) {
                ready.completeExceptionally(done.cause());
            }
        });
    }

    ConnectionCount count() {
        return new ConnectionCount(limiter.count(), ConnectionLimiter.maxConnections(), closedOverLimit.sum());
    }

    private boolean admit(Channel channel, InetSocketAddress remote) {
        Optional<Channel> surplus = limiter.admit(channel, remote.getAddress());
        surplus.ifPresent(one -> {
            closedOverLimit.increment();
            var unused = one.close();
        });
        return !surplus.equals(Optional.of(channel));
    }

    private Tls tls() {
        return requireNonNull(options.tls());
    }

    private void prepare(Channel channel, Reader reader) {
        channel.config().setOption(ChannelOption.SO_KEEPALIVE, true);
        channel.config().setOption(ChannelOption.IP_TOS, options.dscp() << 2);

        channel.pipeline().addLast(new WriteQueueLimiter(totalQueued), new StreamFramer(), reader);
    }

    /** Registers a connection once it is ready for messages, and passes its messages to the receiver. */
    private final class Reader extends SimpleChannelInboundHandler<byte[]> {
        private final Transport transport;
        private final ListeningPoint local;
        private final CompletableFuture<Link> ready;
        private @Nullable Link link;

        Reader(Transport transport, ListeningPoint local, CompletableFuture<Link> ready) {
            this.transport = transport;
            this.local = local;
            this.ready = ready;
        }

        @Override
        public void channelActive(ChannelHandlerContext context) {
            if (context.channel().localAddress().equals(context.channel().remoteAddress())) {
                // Linux connects a socket to itself if its ephemeral port equals the unused destination port.
                exceptionCaught(context, new IOException("Connection refused"));
            } else if (transport == Transport.TCP) {
                establish(context.channel(), List.of());
            }
        }

        @Override
        public void userEventTriggered(ChannelHandlerContext context, Object event) {
            if (event instanceof LimitExceeded) {
                closedOverLimit.increment();
            } else if (event instanceof SslHandshakeCompletionEvent handshake) {
                if (handshake.isSuccess()) {
                    var session =
                            context.pipeline().get(SslHandler.class).engine().getSession();
                    establish(context.channel(), Tls.certifiedNames(session));
                } else {
                    exceptionCaught(context, handshake.cause());
                }
            }
        }

        private void establish(Channel channel, List<String> names) {
            InetSocketAddress remote = (InetSocketAddress) channel.remoteAddress();
            Link made = new StreamLink(channel, transport, local, remote, names, options.tap());
            Key key = new Key(transport, remote, "");
            link = made;
            established.put(key, made);
            channel.closeFuture().addListener(closed -> established.remove(key, made));
            ready.complete(made);
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, byte[] octets) {
            if (link == null || !receiver.received(octets, link)) {
                var unused = context.close();
            }
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            if (!ready.isDone()) {
                ready.completeExceptionally(new IOException("the connection was closed"));
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            // Log only the class: the message of a TLS error can quote received data, including credentials.
            LOG.debug(
                    "closing the connection with {}: {}",
                    context.channel().remoteAddress(),
                    cause.getClass().getSimpleName());
            ready.completeExceptionally(cause);
            var unused = context.close();
        }
    }
}

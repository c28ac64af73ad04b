package org.mcptt.sip.netty;

import static java.util.Objects.requireNonNull;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.socket.DatagramPacket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Network;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The sockets of one UDP listening point.
 *
 * <p>A response must leave from the address that its request was sent to (RFC 3581 4), or a NAT drops it. A wildcard socket
 * sends from whichever address the routing table prefers, and Netty cannot choose the source of a datagram. So a wildcard
 * listener also binds a socket to each local address, on the same port.
 */
final class DatagramListener {
    private static final Logger LOG = LoggerFactory.getLogger(DatagramListener.class);

    private static final int SOCKET_BUFFER = 4 << 20;
    private static final int MAX_ADDRESSES = 256;
    private static final int MAX_PEERS = 1 << 16;
    private static final long RESCAN_INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final EventLoops loops;
    private final NettyNetwork.Options options;
    private final Network.Receiver receiver;
    private final ListeningPoint wanted;
    private final boolean wildcard;
    private final Map<InetAddress, ChannelFuture> addressSockets = new ConcurrentHashMap<>();

    /** The socket that each peer last sent to, by its address and port, and by its address with port 0. */
    private final BoundedCache<InetSocketAddress, Channel> called = new BoundedCache<>(MAX_PEERS);

    private volatile @Nullable Channel main;
    private volatile boolean closed;
    private long scannedNanos = System.nanoTime() - RESCAN_INTERVAL_NANOS;

    DatagramListener(EventLoops loops, NettyNetwork.Options options, Network.Receiver receiver, ListeningPoint wanted) {
        this.loops = loops;
        this.options = options;
        this.receiver = receiver;
        this.wanted = wanted;
        this.wildcard = wanted.address().getAddress().isAnyLocalAddress();
    }

    /**
     * Binds the sockets, and waits for the result.
     *
     * @param shared whether we have the same port on the wildcard of the other IP version
     */
    ChannelFuture bind(boolean shared) {
        ChannelFuture bound = bind(wanted.address(), loops.group(), shared).awaitUninterruptibly();
        if (bound.isSuccess() && wildcard) {
            // Set before the bind, this would let a second server take the same port without an error.
            bound.channel().config().setOption(loops.reusePort(), true);
        }
        if (bound.isSuccess()) {
            main = bound.channel();
            if (wildcard) {
                bindInterfaceAddresses().forEach(ChannelFuture::awaitUninterruptibly);
            }
        }
        return bound;
    }

    boolean isWildcard() {
        return wildcard;
    }

    /** Returns a link that sends from the address which this peer last sent to. */
    Link linkTo(ListeningPoint local, InetSocketAddress remote) {
        Channel socket = called.get(remote);
        if (socket == null && wildcard) {
            socket = called.get(new InetSocketAddress(remote.getAddress(), 0));
        }
        return new DatagramLink(socket != null ? socket : requireNonNull(main), local, remote, options.tap());
    }

    void close() {
        closed = true;
        requireNonNull(main).close().awaitUninterruptibly();
        addressSockets.values().forEach(socket -> socket.channel().close().awaitUninterruptibly());
    }

    private ChannelFuture bind(InetSocketAddress address, EventLoopGroup group, boolean shared) {
        boolean any = address.getAddress().isAnyLocalAddress();
        Bootstrap bootstrap = new Bootstrap()
                .group(group)
                .channelFactory(loops.datagramChannels(address.getAddress()))
                .option(ChannelOption.SO_RCVBUF, SOCKET_BUFFER)
                .option(ChannelOption.SO_SNDBUF, SOCKET_BUFFER)
                .option(
                        ChannelOption.WRITE_BUFFER_WATER_MARK,
                        new WriteBufferWaterMark(SOCKET_BUFFER, 2 * SOCKET_BUFFER))
                .option(ChannelOption.IP_TOS, options.dscp() << 2)
                .option(
                        ChannelOption.RECVBUF_ALLOCATOR,
                        new FixedRecvByteBufAllocator(SipMessage.MAX_SIZE).maxMessagesPerRead(64))
                .handler(new Reader(any));
        if (shared) {
            bootstrap.option(loops.reusePort(), true);
        }
        if (any && loops.isEpoll()) {
            bootstrap.option(EpollChannelOption.IP_RECVORIGDSTADDR, true);
        }
        return bootstrap.bind(address);
    }

    /** Returns the socket of one local address, or null if there can be none. All run on one thread, to keep the order. */
    private @Nullable ChannelFuture socketOf(InetAddress address) {
        Channel first = main;
        if (first == null || closed || addressSockets.size() >= MAX_ADDRESSES) {
            return addressSockets.get(address);
        }
        int port = ((InetSocketAddress) first.localAddress()).getPort();
        return addressSockets.compute(
                address,
                // A bind fails while an IPv6 address is still tentative, so it is tried again.
                (key, known) -> known == null || known.cause() != null
                        ? bind(new InetSocketAddress(address, port), first.eventLoop(), true)
                        : known);
    }

    private List<ChannelFuture> bindInterfaceAddresses() {
        try {
            return NetworkInterface.networkInterfaces()
                    .flatMap(NetworkInterface::inetAddresses)
                    .filter(address ->
                            Addresses.isSameFamily(address, wanted.address().getAddress()))
                    .<ChannelFuture>mapMulti((address, sockets) -> {
                        ChannelFuture socket = socketOf(address);
                        if (socket != null) {
                            sockets.accept(socket);
                        }
                    })
                    .toList();
        } catch (SocketException e) {
            LOG.debug("the local addresses cannot be listed: {}", e.getMessage());
            return List.of();
        }
    }

    /** Passes the datagrams of one socket to the receiver. */
    private final class Reader extends SimpleChannelInboundHandler<DatagramPacket> {
        private final BoundedCache<InetSocketAddress, Link> sources = new BoundedCache<>();
        private final boolean any;

        Reader(boolean any) {
            this.any = any;
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
            byte[] octets = ByteBufUtil.getBytes(packet.content());
            InetSocketAddress sender = packet.sender();
            InetSocketAddress recipient = packet.recipient();
            if (any) {
                readUnbound(context.channel(), octets, sender, recipient);
                return;
            }
            Link link = sources.get(sender);
            if (link == null) {
                link = sources.put(sender, linkOn(context.channel(), sender, recipient));
            }
            deliver(octets, link, context.channel());
        }

        /**
         * Takes a datagram for an address that has no socket yet, such as a virtual IP address that has just moved here.
         * Netty tells the address only for IPv4 on epoll. Otherwise a search of the interfaces finds it, in time for the
         * peer's retransmission.
         */
        private void readUnbound(Channel any, byte[] octets, InetSocketAddress sender, InetSocketAddress recipient) {
            ChannelFuture socket = recipient.getAddress().isAnyLocalAddress() ? null : socketOf(recipient.getAddress());
            if (socket != null) {
                socket.addListener(bound -> {
                    Channel channel = bound.isSuccess() ? socket.channel() : any;
                    deliver(octets, linkOn(channel, sender, recipient), channel);
                });
                return;
            }
            if (System.nanoTime() - scannedNanos >= RESCAN_INTERVAL_NANOS) {
                scannedNanos = System.nanoTime();
                var unused = CompletableFuture.supplyAsync(DatagramListener.this::bindInterfaceAddresses);
            }
            deliver(octets, linkOn(any, sender, recipient), any);
        }

        private Link linkOn(Channel channel, InetSocketAddress sender, InetSocketAddress recipient) {
            return new DatagramLink(channel, wanted.onPort(recipient.getPort()), sender, options.tap());
        }

        private void deliver(byte[] octets, Link link, Channel channel) {
            if (wildcard && !channel.equals(called.get(link.remote()))) {
                called.put(link.remote(), channel);
                called.put(new InetSocketAddress(link.remote().getAddress(), 0), channel);
            }
            receiver.received(octets, link);
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            LOG.warn("error on {}: {}", wanted, NettyNetwork.describe(cause));
        }
    }
}

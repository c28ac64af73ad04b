package org.mcptt.client.socket;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.capture.Packet.Kind;
import org.mcptt.client.media.MediaSockets;
import org.mcptt.sip.netty.EventLoops;
import org.mcptt.sip.transport.Addresses;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds a set of UDP sockets, one for each kind of packet. It is used on the sockets' own event loop, where binding
 * completes synchronously.
 */
final class UdpPorts implements MediaSockets.Ports {
    private static final Logger LOG = LoggerFactory.getLogger(UdpPorts.class);
    private static final int MAX_BIND_ATTEMPTS = 20;
    private static final int MAX_MEDIA_OCTETS = 2048;
    private static final int MAX_MONP_OCTETS = 16_384;

    private final Sockets sockets;
    private final MediaSockets.Receiver receiver;
    private final List<Channel> all = new ArrayList<>();
    private final Map<Kind, Channel> channels = new EnumMap<>(Kind.class);
    private final Map<Kind, InetSocketAddress> addresses = new EnumMap<>(Kind.class);

    UdpPorts(Sockets sockets, MediaSockets.Receiver receiver) {
        this.sockets = sockets;
        this.receiver = receiver;
    }

    void bind(Kind kind, int port) throws IOException {
        use(kind, bound(port));
    }

    /** Binds a free even port and the odd port after it. */
    void bindPair(Kind even, Kind odd) throws IOException {
        for (int attempt = 1; ; attempt++) {
            Channel any = bound(0);
            int port = ((InetSocketAddress) any.localAddress()).getPort();
            try {
                use(port % 2 == 0 ? odd : even, bound(port ^ 1));
                use(port % 2 == 0 ? even : odd, any);
                return;
            } catch (IOException taken) {
                var unused = any.close();
                if (attempt == MAX_BIND_ATTEMPTS) {
                    throw taken;
                }
            }
        }
    }

    /** Binds an additional receive-only socket, on an address that other processes may also bind. */
    DatagramChannel bindShared(Kind kind, InetSocketAddress address) throws IOException {
        DatagramChannel channel = bound(address, true);
        serve(kind, channel);
        return channel;
    }

    Channel channel(Kind kind) {
        return requireNonNull(channels.get(kind));
    }

    private Channel bound(int port) throws IOException {
        return bound(new InetSocketAddress(sockets.address, port), false);
    }

    private DatagramChannel bound(InetSocketAddress address, boolean shared) throws IOException {
        DatagramChannel channel;
        try {
            channel = sockets.loop.loops.datagramChannels(sockets.address).newChannel();
        } catch (ChannelException noDescriptors) {
            throw new IOException("cannot open a socket", noDescriptors);
        }
        if (shared) {
            channel.config().setOption(ChannelOption.SO_REUSEADDR, true);
        }
        ChannelFuture registered = EventLoops.loopOf(sockets.loop.scheduler()).register(channel);
        ChannelFuture done = registered.isSuccess() ? channel.bind(address) : registered;
        if (!done.isSuccess()) {
            var unused = channel.close();
            throw new IOException("cannot listen on " + Addresses.text(address) + ": "
                    + String.valueOf(done.cause()).replaceFirst(".*: ", ""));
        }
        return channel;
    }

    private void use(Kind kind, Channel channel) {
        channels.put(kind, channel);
        addresses.put(kind, (InetSocketAddress) channel.localAddress());
        serve(kind, channel);
    }

    private void serve(Kind kind, Channel channel) {
        all.add(channel);
        channel.config()
                .setRecvByteBufAllocator(
                        new FixedRecvByteBufAllocator(kind == Kind.MONP ? MAX_MONP_OCTETS : MAX_MEDIA_OCTETS)
                                .maxMessagesPerRead(64));
        channel.pipeline().addLast(new SimpleChannelInboundHandler<DatagramPacket>() {
            @Override
            protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) {
                byte[] octets = ByteBufUtil.getBytes(datagram.content());
                sockets.tap.accept(new Packet(Instant.now(), kind, false, address(kind), datagram.sender(), octets));
                receiver.received(kind, octets, datagram.sender());
            }

            @Override
            public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                LOG.warn("error on the {} port", kind, cause);
            }
        });
    }

    @Override
    public InetSocketAddress address(Kind kind) {
        return requireNonNull(addresses.get(kind));
    }

    @Override
    public void send(Kind kind, byte[] octets, InetSocketAddress destination) {
        if (Addresses.isSameFamily(sockets.address, destination.getAddress())) {
            sockets.tap.accept(new Packet(Instant.now(), kind, true, address(kind), destination, octets));
            var unused = channel(kind).writeAndFlush(new DatagramPacket(Unpooled.wrappedBuffer(octets), destination));
        }
    }

    @Override
    public void close() {
        sockets.media.remove(this);
        unbind();
    }

    /** Closes the sockets, so that others can be bound in their place. */
    void unbind() {
        for (Channel channel : all) {
            var unused = channel.close();
        }
        all.clear();
    }
}

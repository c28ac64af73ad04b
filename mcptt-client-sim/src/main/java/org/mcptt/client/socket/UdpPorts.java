package org.mcptt.client.socket;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.capture.Packet.Kind;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.media.MediaSockets;
import org.mcptt.sip.netty.EventLoops;
import org.mcptt.sip.transport.Addresses;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One call's media sockets. On their own event loop, binding is done by the time it returns. */
final class UdpPorts implements MediaSockets.Ports {
    private static final Logger LOG = LoggerFactory.getLogger(UdpPorts.class);
    private static final int ATTEMPTS = 20;
    private static final int LONGEST_DATAGRAM = 2048;

    private final Sockets sockets;
    private final MediaSockets.Receiver receiver;
    private final Map<Kind, Channel> channels = new EnumMap<>(Kind.class);
    private final Map<Kind, InetSocketAddress> addresses = new EnumMap<>(Kind.class);

    UdpPorts(Sockets sockets, MediaSockets.Receiver receiver) {
        this.sockets = sockets;
        this.receiver = receiver;
        for (int i = 0; i < ATTEMPTS && !channels.containsKey(Kind.RTP); i++) {
            bindPair();
        }
        Channel floor = channels.isEmpty() ? null : bind(0);
        if (floor == null) {
            close();
            throw new ClientException("no UDP ports are free for the call");
        }
        use(Kind.FLOOR, floor);
    }

    private void bindPair() {
        Channel any = bind(0);
        if (any == null) {
            return;
        }
        int port = ((InetSocketAddress) any.localAddress()).getPort();
        Channel twin = bind(port ^ 1);
        if (twin == null) {
            var unused = any.close();
        } else {
            use(port % 2 == 0 ? Kind.RTP : Kind.RTCP, any);
            use(port % 2 == 0 ? Kind.RTCP : Kind.RTP, twin);
        }
    }

    private @Nullable Channel bind(int port) {
        Channel channel;
        try {
            channel = sockets.loops.datagramChannels(sockets.address).newChannel();
        } catch (ChannelException noDescriptors) {
            return null;
        }
        channel.config()
                .setRecvByteBufAllocator(new FixedRecvByteBufAllocator(LONGEST_DATAGRAM).maxMessagesPerRead(64));
        if (EventLoops.loopOf(sockets.scheduler()).register(channel).isSuccess()
                && channel.bind(new InetSocketAddress(sockets.address, port)).isSuccess()) {
            return channel;
        }
        var unused = channel.close();
        return null;
    }

    private void use(Kind kind, Channel channel) {
        channels.put(kind, channel);
        addresses.put(kind, (InetSocketAddress) channel.localAddress());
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
            var unused = requireNonNull(channels.get(kind))
                    .writeAndFlush(new DatagramPacket(Unpooled.wrappedBuffer(octets), destination));
        }
    }

    @Override
    public void close() {
        for (Channel channel : channels.values()) {
            var unused = channel.close();
        }
    }
}

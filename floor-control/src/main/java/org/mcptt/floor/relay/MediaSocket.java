package org.mcptt.floor.relay;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One pooled UDP socket. It reads all the time, so that nothing from one call waits in it for the next. */
final class MediaSocket extends ChannelInboundHandlerAdapter {
    static final int RECEIVE_BUFFER = 2048;

    private static final Logger LOG = LoggerFactory.getLogger(MediaSocket.class);

    /** Takes a call's datagrams. The content is released when it returns. */
    interface Receiver {
        void receive(ByteBuf content, InetSocketAddress source);
    }

    private record Tenant(EventLoop loop, Receiver receiver) {}

    private final DatagramChannel channel;
    private final InetSocketAddress address;
    private volatile @Nullable Tenant tenant;
    private volatile boolean idle;

    /** Touched only on the loop that the channel is registered with. */
    final Stragglers stragglers = new Stragglers();

    private MediaSocket(DatagramChannel channel) {
        this.channel = channel;
        this.address = channel.localAddress();
    }

    /** Called on {@code loop}, where registering and binding finish at once. */
    static MediaSocket open(
            ChannelFactory<? extends DatagramChannel> channels, EventLoop loop, InetSocketAddress address, int dscp)
            throws IOException {
        DatagramChannel channel = channels.newChannel();
        ChannelFuture step = loop.register(channel);
        if (step.isSuccess()) {
            // Speech comes one packet at a time, so a second read would only find the socket empty.
            channel.config()
                    .setRecvByteBufAllocator(new FixedRecvByteBufAllocator(RECEIVE_BUFFER).maxMessagesPerRead(1));
            channel.config().setAutoClose(false);
            channel.config().setTrafficClass(dscp << 2);
            step = channel.bind(address);
        }
        if (!step.isSuccess()) {
            ChannelFuture unused = channel.close();
            throw new IOException("cannot bind " + NetUtil.toSocketAddressString(address), step.cause());
        }
        MediaSocket socket = new MediaSocket(channel);
        channel.pipeline().addLast(socket);
        return socket;
    }

    InetSocketAddress address() {
        return address;
    }

    DatagramChannel channel() {
        return channel;
    }

    void attach(EventLoop loop, Receiver receiver) {
        tenant = new Tenant(loop, receiver);
    }

    void lend() {
        idle = false;
    }

    void takeBack() {
        tenant = null;
        idle = true;
    }

    /** Takes over {@code content}. Returns false, having dropped it, if too much is waiting to be sent. */
    boolean send(ByteBuf content, InetSocketAddress to) {
        if (!channel.isWritable()) {
            content.release();
            return false;
        }
        ChannelFuture unused = channel.writeAndFlush(new DatagramPacket(content, to), channel.voidPromise());
        return true;
    }

    /** Hands the open socket to another loop. The port stays bound throughout. */
    CompletableFuture<Void> moveTo(EventLoop loop) {
        CompletableFuture<Void> moved = new CompletableFuture<>();
        channel.deregister()
                .addListener(left -> loop.register(channel).addListener(arrived -> {
                    if (arrived.isSuccess()) {
                        moved.complete(null);
                    } else {
                        moved.completeExceptionally(arrived.cause());
                    }
                }));
        return moved;
    }

    void close() {
        // A loop that is shutting down closes its own channels.
        if (!channel.eventLoop().isShuttingDown()) {
            ChannelFuture unused = channel.close();
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        DatagramPacket packet = (DatagramPacket) message;
        try {
            Tenant current = tenant;
            if (current != null && current.loop().inEventLoop()) {
                current.receiver().receive(packet.content(), packet.sender());
            } else if (idle) {
                stragglers.addUnknown(packet.sender(), System.nanoTime());
            } else {
                stragglers.test(packet.sender(), null, System.nanoTime());
            }
        } finally {
            packet.release();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof IOException || cause instanceof UnsupportedAddressTypeException) {
            // A peer that cannot be reached fails every packet; that is no reason to flood the log or close the port.
            LOG.debug("media port {}: {}", address.getPort(), cause.toString());
        } else {
            LOG.warn("media port {} failed to handle a packet", address.getPort(), cause);
        }
    }
}

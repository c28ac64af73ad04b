package org.mcptt.floor.relay;

import io.netty.buffer.ByteBuf;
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
import java.util.concurrent.CompletableFuture;

/** A UDP socket on a Netty channel. It works on every platform, and is the fallback for {@link EpollSocket}. */
final class ChannelSocket extends ChannelInboundHandlerAdapter implements UdpSocket {
    private final DatagramChannel channel;
    private final InetSocketAddress address;
    private final Receiver receiver;

    private ChannelSocket(DatagramChannel channel, Receiver receiver) {
        this.channel = channel;
        this.address = channel.localAddress();
        this.receiver = receiver;
    }

    /** Must be called on {@code loop}, where registering and binding complete synchronously. */
    static UdpSocket open(
            DatagramChannel channel, EventLoop loop, InetSocketAddress address, int trafficClass, Receiver receiver)
            throws IOException {
        ChannelFuture step = loop.register(channel);
        if (step.isSuccess()) {
            // A channel cannot be read on demand, so each read drains it. Otherwise a Floor Release could overtake the
            // RTP that was sent before it.
            channel.config()
                    .setRecvByteBufAllocator(new FixedRecvByteBufAllocator(MediaSocket.RECEIVE_BUFFER)
                            .maxMessagesPerRead(MOST_IN_A_ROW));
            channel.config().setAutoClose(false);
            channel.config().setTrafficClass(trafficClass);
            step = channel.bind(address);
        }
        if (!step.isSuccess()) {
            ChannelFuture unused = channel.close();
            throw new IOException("cannot bind " + NetUtil.toSocketAddressString(address), step.cause());
        }
        ChannelSocket socket = new ChannelSocket(channel, receiver);
        channel.pipeline().addLast(socket);
        return socket;
    }

    @Override
    public InetSocketAddress address() {
        return address;
    }

    @Override
    public EventLoop loop() {
        return channel.eventLoop();
    }

    @Override
    public int trafficClass() {
        return channel.config().getTrafficClass();
    }

    @Override
    public boolean send(ByteBuf content, InetSocketAddress to) {
        if (!channel.isWritable()) {
            content.release();
            return false;
        }
        ChannelFuture unused = channel.writeAndFlush(new DatagramPacket(content, to), channel.voidPromise());
        return true;
    }

    @Override
    public CompletableFuture<Void> moveTo(EventLoop loop) {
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

    @Override
    public void close() {
        // A loop that is shutting down closes its own channels.
        if (!channel.eventLoop().isShuttingDown()) {
            ChannelFuture unused = channel.close();
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        DatagramPacket packet = (DatagramPacket) message;
        try {
            receiver.receive(packet.content(), packet.sender());
        } finally {
            packet.release();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        UdpSocket.report(address.getPort(), cause);
    }
}

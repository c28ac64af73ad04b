package org.mcptt.floor.relay;

import io.netty.buffer.ByteBuf;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Ticker;
import java.io.IOException;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** One pooled UDP socket. It is read even while idle, so that no packet of one call waits in it for the next call. */
final class MediaSocket {
    static final int RECEIVE_BUFFER = 2048;

    private record Attachment(EventLoop loop, UdpSocket.Receiver receiver) {}

    private final Ticker clock;
    private volatile @Nullable Attachment attachment;
    private volatile boolean idle;

    final UdpSocket udp;

    /** Only the event loop that reads the socket may use this. */
    final PreviousPeers previousPeers = new PreviousPeers();

    /** Must be called on {@code loop}. */
    MediaSocket(UdpSocket.Binder binder, EventLoop loop, InetSocketAddress address, int dscp) throws IOException {
        clock = loop.ticker();
        udp = binder.bind(loop, address, dscp << 2, this::receive);
    }

    InetSocketAddress address() {
        return udp.address();
    }

    void attach(EventLoop loop, UdpSocket.Receiver receiver) {
        attachment = new Attachment(loop, receiver);
    }

    void markInUse() {
        idle = false;
    }

    void markIdle() {
        attachment = null;
        idle = true;
    }

    void close() {
        udp.close();
    }

    private void receive(ByteBuf content, InetSocketAddress source) {
        Attachment current = attachment;
        if (current != null && current.loop().inEventLoop()) {
            current.receiver().receive(content, source);
        } else if (idle) {
            previousPeers.addUnknown(source, clock.nanoTime());
        } else {
            previousPeers.isFromPreviousPeer(source, null, clock.nanoTime());
        }
    }
}

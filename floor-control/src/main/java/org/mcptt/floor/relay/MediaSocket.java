package org.mcptt.floor.relay;

import io.netty.buffer.ByteBuf;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Ticker;
import java.io.IOException;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** One pooled UDP socket. It reads all the time, so that nothing from one call waits in it for the next. */
final class MediaSocket {
    static final int RECEIVE_BUFFER = 2048;

    private record Tenant(EventLoop loop, UdpSocket.Receiver receiver) {}

    private final Ticker clock;
    private volatile @Nullable Tenant tenant;
    private volatile boolean idle;

    final UdpSocket udp;

    /** Touched only on the loop that reads the socket. */
    final Stragglers stragglers = new Stragglers();

    /** Called on {@code loop}. */
    MediaSocket(UdpSocket.Binder binder, EventLoop loop, InetSocketAddress address, int dscp) throws IOException {
        clock = loop.ticker();
        udp = binder.bind(loop, address, dscp << 2, this::receive);
    }

    InetSocketAddress address() {
        return udp.address();
    }

    void attach(EventLoop loop, UdpSocket.Receiver receiver) {
        tenant = new Tenant(loop, receiver);
    }

    void lend() {
        idle = false;
    }

    void takeBack() {
        tenant = null;
        idle = true;
    }

    void close() {
        udp.close();
    }

    private void receive(ByteBuf content, InetSocketAddress source) {
        Tenant current = tenant;
        if (current != null && current.loop().inEventLoop()) {
            current.receiver().receive(content, source);
        } else if (idle) {
            stragglers.addUnknown(source, clock.nanoTime());
        } else {
            stragglers.test(source, null, clock.nanoTime());
        }
    }
}

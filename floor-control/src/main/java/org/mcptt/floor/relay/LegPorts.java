package org.mcptt.floor.relay;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.EventLoop;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * The RTP, RTCP and floor control ports that one call leg has acquired from the {@link PortPool}. A {@link Relay}
 * returns them when it closes; otherwise call {@link #close}. Use them only on the event loop that acquired them.
 */
public final class LegPorts implements AutoCloseable {
    private static final int MAX_QUEUED_SENDS = 32;

    private final PortPool pool;
    private final EventLoop owner;

    private final List<Runnable> onArrival = new ArrayList<>();
    /** False while the sockets are still being moved from another event loop. */
    private boolean arrived;

    private boolean closed;

    final SocketSet sockets;

    LegPorts(PortPool pool, SocketSet sockets, EventLoop owner) {
        this.pool = pool;
        this.sockets = sockets;
        this.owner = owner;
        sockets.forEach(MediaSocket::markInUse);
        CompletableFuture<Void> arrival = sockets.moveTo(owner);
        if (arrival.isDone()) {
            arrived = true;
        } else {
            CompletableFuture<Void> unused = arrival.thenRunAsync(this::arrive, owner);
        }
    }

    /** Returns the RTP port, which is even. */
    public int rtp() {
        return sockets.rtp.address().getPort();
    }

    /** Returns the RTCP port, which is one above the RTP port. */
    public int rtcp() {
        return sockets.rtcp.address().getPort();
    }

    public int floor() {
        return sockets.floor.address().getPort();
    }

    /** Returns the ports to the pool. Later calls do nothing. */
    @Override
    public void close() {
        if (!closed) {
            closed = true;

            onArrival.clear();
            sockets.forEach(MediaSocket::markIdle);
            pool.release(sockets, owner);
        }
    }

    boolean usableOn(EventLoop loop) {
        return !closed && owner.equals(loop);
    }

    boolean arrived() {
        return arrived;
    }

    /** Returns whether a packet sent to {@code address} would loop back to one of these sockets. */
    boolean includes(InetSocketAddress address) {
        InetAddress bound = sockets.rtp.address().getAddress();
        int port = address.getPort();
        return (port == rtp() || port == rtcp() || port == floor())
                && (bound.isAnyLocalAddress()
                        ? pool.isLocal(address.getAddress())
                        : bound.equals(address.getAddress()));
    }

    void attach(MediaSocket socket, UdpSocket.Receiver receiver) {
        if (arrived) {
            socket.attach(owner, receiver);
        } else {
            onArrival.add(() -> socket.attach(owner, receiver));
        }
    }

    /** Takes ownership of {@code content}. Returns false if the packet was dropped. */
    boolean send(MediaSocket socket, ByteBuf content, InetSocketAddress to) {
        if (arrived && !closed) {
            return socket.udp.send(content, to);
        }
        boolean kept = !closed && onArrival.size() < MAX_QUEUED_SENDS;
        if (kept) {
            byte[] copy = ByteBufUtil.getBytes(content);
            onArrival.add(() -> socket.udp.send(Unpooled.wrappedBuffer(copy), to));
        }
        content.release();
        return kept;
    }

    private void arrive() {
        arrived = true;
        onArrival.forEach(Runnable::run);
        onArrival.clear();
    }
}

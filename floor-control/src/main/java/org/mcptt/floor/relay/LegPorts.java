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
 * The ports that one leg of one call has on loan. A {@link Relay} returns them when it closes; ports that never reached
 * a relay are returned with {@link #close}. Used on the loop that acquired them.
 */
public final class LegPorts implements AutoCloseable {
    private static final int MOST_WAITING = 32;

    private final PortPool pool;
    private final EventLoop owner;

    private final List<Runnable> onArrival = new ArrayList<>();
    /** False while the sockets are on their way from another loop. */
    private boolean arrived;

    private boolean closed;

    final SocketSet sockets;

    LegPorts(PortPool pool, SocketSet sockets, EventLoop owner) {
        this.pool = pool;
        this.sockets = sockets;
        this.owner = owner;
        sockets.forEach(MediaSocket::lend);
        CompletableFuture<Void> arrival = sockets.moveTo(owner);
        if (arrival.isDone()) {
            arrived = true;
        } else {
            CompletableFuture<Void> unused = arrival.thenRunAsync(this::arrive, owner);
        }
    }

    /** The audio port, an even number. */
    public int rtp() {
        return sockets.rtp.address().getPort();
    }

    /** One above {@link #rtp}. */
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
            sockets.forEach(MediaSocket::takeBack);
            pool.release(sockets, owner);
        }
    }

    boolean usableOn(EventLoop loop) {
        return !closed && owner.equals(loop);
    }

    boolean arrived() {
        return arrived;
    }

    /** Whether a packet sent to {@code address} would come back to one of these sockets. */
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

    /** Takes over {@code content}. Returns false if it had to be dropped. */
    boolean send(MediaSocket socket, ByteBuf content, InetSocketAddress to) {
        if (arrived && !closed) {
            return socket.udp.send(content, to);
        }
        boolean kept = !closed && onArrival.size() < MOST_WAITING;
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

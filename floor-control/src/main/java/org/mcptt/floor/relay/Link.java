package org.mcptt.floor.relay;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One port of one leg, with its peer. Packets leave from the socket that the peer sends to. */
final class Link {
    private static final int MOST_EARLY = 4;

    private final LegPorts ports;
    private final MediaSocket socket;
    private final Tally tally;
    /** Who sent valid packets before there was an SDP to judge them by: a pinhole can overtake the 200. */
    private final List<InetSocketAddress> early = new ArrayList<>();

    final PeerAddress peer;

    /** Only on the floor port. */
    @Nullable
    FloorTap tap;

    Link(LegPorts ports, MediaSocket socket, boolean learning, Tally tally) {
        this.ports = ports;
        this.socket = socket;
        this.tally = tally;
        this.peer = new PeerAddress(learning);
    }

    void listen(UdpSocket.Receiver receiver) {
        ports.attach(socket, receiver);
    }

    void signal(@Nullable InetSocketAddress address, @Nullable InetAddress signalledFrom, long nowNs) {
        peer.signal(address, signalledFrom);
        if (address != null) {
            for (InetSocketAddress source : early) {
                if (!socket.stragglers.test(source, address, nowNs)) {
                    peer.admit(source);
                }
            }
            early.clear();
        }
    }

    /** A valid packet came. Returns whether it is the peer's; if not, it has been counted as dropped. */
    boolean admit(InetSocketAddress source, long nowNs) {
        InetSocketAddress signalled = peer.signalled();
        if (signalled == null && early.size() < MOST_EARLY && !early.contains(source)) {
            early.add(source);
        }
        if (socket.stragglers.test(source, signalled, nowNs)) {
            tally.dropped(DropCause.STRAGGLER);
            return false;
        }
        if (!peer.admit(source)) {
            tally.dropped(signalled == null ? DropCause.NOT_STARTED : DropCause.WRONG_SOURCE);
            return false;
        }
        return true;
    }

    /** The source has shown this call's ICE credentials, so it is no straggler whatever it was before. */
    void checked(InetSocketAddress source, boolean nominates, long priority, long nowNs) {
        socket.stragglers.test(source, source, nowNs);
        peer.checked(source, nominates, priority);
    }

    /** Takes over {@code content}. Returns whether it was sent; if not, it has been counted as dropped. */
    boolean send(ByteBuf content) {
        InetSocketAddress to = peer.destination();
        if (to == null) {
            content.release();
            tally.dropped(DropCause.NO_DESTINATION);
            return false;
        }
        if (tap != null) {
            tap.passed(true, to, ByteBufUtil.getBytes(content));
        }
        return send(content, to);
    }

    boolean send(ByteBuf content, InetSocketAddress to) {
        boolean sent = ports.send(socket, content, to);
        if (!sent) {
            tally.dropped(DropCause.CONGESTED);
        }
        return sent;
    }

    /** Leaves the socket a note of who may still be sending to it. */
    void end(long nowNs) {
        if (ports.arrived()) {
            early.forEach(source -> socket.stragglers.addUnknown(source, nowNs));
            peer.forEachSource((source, signalled) -> socket.stragglers.add(source, signalled, nowNs));
        }
    }
}

package org.mcptt.floor.relay;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One port of a call leg, together with its peer's address. It sends from the socket that it receives on. */
final class MediaChannel {
    private static final int MAX_EARLY_SOURCES = 4;

    private final LegPorts ports;
    private final MediaSocket socket;
    private final CallCounters callCounters;
    /**
     * The sources of valid packets that arrived before the peer's SDP. A packet that opens a NAT pinhole can overtake
     * the 200 OK.
     */
    private final List<InetSocketAddress> earlySources = new ArrayList<>();

    final PeerAddress peer;

    /** Only the floor control channel has a tap. */
    @Nullable
    FloorTap tap;

    MediaChannel(LegPorts ports, MediaSocket socket, PeerAddress peer, CallCounters callCounters) {
        this.ports = ports;
        this.socket = socket;
        this.callCounters = callCounters;
        this.peer = peer;
    }

    void listen(UdpSocket.Receiver receiver) {
        ports.attach(socket, receiver);
    }

    void signal(@Nullable InetSocketAddress address, @Nullable InetAddress signalledFrom, long nowNs) {
        peer.signal(address, signalledFrom);
        if (address != null) {
            for (InetSocketAddress source : earlySources) {
                if (!socket.previousPeers.isFromPreviousPeer(source, address, nowNs)) {
                    peer.admit(source, nowNs);
                }
            }
            earlySources.clear();
        }
    }

    /** Returns whether a valid packet came from the peer. If it did not, the packet is counted as dropped. */
    boolean admit(InetSocketAddress source, PacketKind kind, ByteBuf packet, long nowNs) {
        InetSocketAddress signalled = peer.signalled();
        if (signalled == null && earlySources.size() < MAX_EARLY_SOURCES && !earlySources.contains(source)) {
            earlySources.add(source);
        }
        if (socket.previousPeers.isFromPreviousPeer(source, signalled, nowNs)) {
            callCounters.dropped(DropCause.STRAGGLER);
            return false;
        }
        if (!peer.admit(source, kind, packet, nowNs)) {
            callCounters.dropped(signalled == null ? DropCause.NOT_STARTED : DropCause.WRONG_SOURCE);
            return false;
        }
        return true;
    }

    /**
     * Records a successful ICE check. The source has this call's credentials, so it no longer counts as a previous
     * peer.
     */
    void checked(InetSocketAddress source, boolean nominates, long priority, long nowNs) {
        socket.previousPeers.isFromPreviousPeer(source, source, nowNs);
        peer.checked(source, nominates, priority);
    }

    /** Takes ownership of {@code content}. Returns whether it was sent; if not, it is counted as dropped. */
    boolean send(ByteBuf content) {
        InetSocketAddress to = peer.destination();
        if (to == null) {
            content.release();
            callCounters.dropped(DropCause.NO_DESTINATION);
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
            callCounters.dropped(DropCause.CONGESTED);
        }
        return sent;
    }

    /** Records this call's peers with the socket, because they may keep sending to it after the call. */
    void end(long nowNs) {
        if (ports.arrived()) {
            earlySources.forEach(source -> socket.previousPeers.addUnknown(source, nowNs));
            peer.forEachSource((source, signalled) -> socket.previousPeers.add(source, signalled, nowNs));
        }
    }
}

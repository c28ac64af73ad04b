package org.mcptt.floor.relay;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** The three sockets of a leg. They stay open from call to call, and belong to one event loop at a time. */
final class SocketSet {
    static final int PORTS = 3;

    private static final int EPHEMERAL_ATTEMPTS = 64;

    final MediaSocket rtp;
    final MediaSocket rtcp;
    final MediaSocket floor;
    long idleSinceNs;

    private EventLoop loop;
    private CompletableFuture<Void> arrival = CompletableFuture.completedFuture(null);

    private SocketSet(MediaSocket rtp, MediaSocket rtcp, MediaSocket floor, EventLoop loop) {
        this.rtp = rtp;
        this.rtcp = rtcp;
        this.floor = floor;
        this.loop = loop;
    }

    /** Opens three consecutive ports from {@code start}, or ephemeral ports if that is 0. RTP gets an even port. */
    static SocketSet open(UdpSocket.Binder binder, EventLoop loop, InetAddress address, int start, int dscp)
            throws IOException {
        for (int attempt = 1; ; attempt++) {
            List<MediaSocket> opened = new ArrayList<>(PORTS);
            try {
                MediaSocket first =
                        new MediaSocket(binder, loop, new InetSocketAddress(address, start + start % 2), dscp);
                opened.add(first);
                int port = first.address().getPort();
                MediaSocket second = new MediaSocket(binder, loop, new InetSocketAddress(address, port ^ 1), dscp);
                opened.add(second);
                int floorPort = start == 0 || start % 2 == 1 ? start : start + 2;
                MediaSocket floor = new MediaSocket(binder, loop, new InetSocketAddress(address, floorPort), dscp);
                opened.clear();
                return port % 2 == 0
                        ? new SocketSet(first, second, floor, loop)
                        : new SocketSet(second, first, floor, loop);
            } catch (IOException taken) {
                if (start != 0 || attempt == EPHEMERAL_ATTEMPTS) {
                    throw taken;
                }
            } finally {
                opened.forEach(MediaSocket::close);
            }
        }
    }

    /** Moves the sockets to {@code owner}. The result is already complete if they are there. */
    CompletableFuture<Void> moveTo(EventLoop owner) {
        if (!owner.equals(loop)) {
            loop = owner;
            arrival = arrival.thenCompose(before ->
                    CompletableFuture.allOf(rtp.udp.moveTo(owner), rtcp.udp.moveTo(owner), floor.udp.moveTo(owner)));
        }
        return arrival;
    }

    void forEach(Consumer<MediaSocket> action) {
        action.accept(rtp);
        action.accept(rtcp);
        action.accept(floor);
    }

    void close() {
        CompletableFuture<Void> unused = arrival.whenComplete((arrived, failure) -> forEach(MediaSocket::close));
    }
}

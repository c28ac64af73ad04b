package org.mcptt.floor.relay;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelFactory;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.DatagramChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.concurrent.CompletableFuture;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** A bound UDP socket that an event loop reads. Used on that loop. */
public interface UdpSocket {
    /** Over a second of speech. */
    int MOST_IN_A_ROW = 64;

    /** Where sockets come from. */
    interface Binder {
        /** Called on {@code loop}. */
        UdpSocket bind(EventLoop loop, InetSocketAddress address, int trafficClass, Receiver receiver)
                throws IOException;

        /** The system's sockets: read directly under epoll, and elsewhere through these channels. */
        static Binder of(ChannelFactory<? extends DatagramChannel> channels) {
            return (loop, address, trafficClass, receiver) -> EpollSocket.worksOn(loop)
                    ? EpollSocket.open(loop, address, trafficClass, receiver)
                    : ChannelSocket.open(channels.newChannel(), loop, address, trafficClass, receiver);
        }
    }

    /** Takes the datagrams. It may retain the content only to send it. */
    interface Receiver {
        void receive(ByteBuf content, InetSocketAddress source);
    }

    InetSocketAddress address();

    EventLoop loop();

    int trafficClass() throws IOException;

    /** Takes over {@code content}. Returns false, having dropped it, if it cannot be sent. */
    boolean send(ByteBuf content, InetSocketAddress to);

    /** Hands over now what has arrived but not been read, if the socket leaves any for later. */
    default void catchUp() {}

    /** Hands the open socket to another loop. The port stays bound throughout. From any thread. */
    CompletableFuture<Void> moveTo(EventLoop loop);

    /** From any thread, without waiting. */
    void close();

    /** A peer that cannot be reached fails every packet; that is no reason to flood the log or close the port. */
    static void report(int port, Throwable failure) {
        boolean usual = failure instanceof IOException || failure instanceof UnsupportedAddressTypeException;
        LoggerFactory.getLogger(UdpSocket.class)
                .atLevel(usual ? Level.DEBUG : Level.WARN)
                .setCause(failure)
                .log("media port {} failed to handle a packet", port);
    }
}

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

/** A bound UDP socket that one event loop reads. Use it only on that loop, unless a method says otherwise. */
public interface UdpSocket {
    /** The maximum number of datagrams to read in one batch. It amounts to over a second of speech. */
    int MOST_IN_A_ROW = 64;

    /** A factory of bound sockets. */
    interface Binder {
        /** Must be called on {@code loop}. */
        UdpSocket bind(EventLoop loop, InetSocketAddress address, int trafficClass, Receiver receiver)
                throws IOException;

        /**
         * Returns a binder of real sockets. It reads them directly on an epoll loop. Where that is impossible it uses
         * {@code channels}, and logs the cause once.
         */
        static Binder of(ChannelFactory<? extends DatagramChannel> channels) {
            return (loop, address, trafficClass, receiver) -> EpollSocket.worksOn(loop)
                    ? EpollSocket.open(loop, address, trafficClass, receiver)
                    : ChannelSocket.open(channels.newChannel(), loop, address, trafficClass, receiver);
        }
    }

    /** Receives the datagrams. It may retain the content only in order to send it. */
    interface Receiver {
        void receive(ByteBuf content, InetSocketAddress source);
    }

    InetSocketAddress address();

    EventLoop loop();

    int trafficClass() throws IOException;

    /** Takes ownership of {@code content}. Returns false if the packet could not be sent and was dropped. */
    boolean send(ByteBuf content, InetSocketAddress to);

    /**
     * Delivers the datagrams that have arrived but not been read yet. A socket that always drains itself does nothing.
     */
    default void catchUp() {}

    /** Moves the open socket to another event loop. The port stays bound throughout. Any thread may call this. */
    CompletableFuture<Void> moveTo(EventLoop loop);

    /** Closes the socket without waiting. Any thread may call this. */
    void close();

    /**
     * Logs a socket error. I/O errors are logged at debug level, because an unreachable peer causes one for every
     * packet.
     */
    static void report(int port, Throwable failure) {
        boolean usual = failure instanceof IOException || failure instanceof UnsupportedAddressTypeException;
        LoggerFactory.getLogger(UdpSocket.class)
                .atLevel(usual ? Level.DEBUG : Level.WARN)
                .setCause(failure)
                .log("media port {} failed to handle a packet", port);
    }
}

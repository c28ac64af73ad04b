package org.mcptt.floor.relay;

import io.netty.channel.ChannelFactory;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.util.stream.Stream;

/** The Netty transports that the relay tests run on. */
enum Transport {
    EPOLL,
    NIO;

    static Stream<Transport> available() {
        return Epoll.isAvailable() ? Stream.of(values()) : Stream.of(NIO);
    }

    IoHandlerFactory handlers() {
        return this == EPOLL ? EpollIoHandler.newFactory() : NioIoHandler.newFactory();
    }

    ChannelFactory<DatagramChannel> channels() {
        return this == EPOLL ? EpollDatagramChannel::new : NioDatagramChannel::new;
    }
}

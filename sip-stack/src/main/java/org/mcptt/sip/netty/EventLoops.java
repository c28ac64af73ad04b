package org.mcptt.sip.netty;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.channel.unix.UnixChannelOption;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.spi.SelectorProvider;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.mcptt.sip.time.Scheduler;

/**
 * The Netty event loops that run calls, with their sockets and timers. They use epoll where it is available, else NIO.
 */
public final class EventLoops implements AutoCloseable {
    private final boolean epoll = Epoll.isAvailable();
    private final EventLoopGroup group;
    private final List<LoopScheduler> schedulers = new ArrayList<>();

    public EventLoops(String name, int threads) {
        group = new MultiThreadIoEventLoopGroup(
                threads,
                new DefaultThreadFactory(name, true),
                epoll ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
        group.forEach(loop -> schedulers.add(new LoopScheduler((EventLoop) loop)));
    }

    public List<Scheduler> schedulers() {
        return List.copyOf(schedulers);
    }

    /** Returns the event loop behind one of the {@link #schedulers}. */
    public static EventLoop loopOf(Scheduler scheduler) {
        return ((LoopScheduler) scheduler).loop();
    }

    /** Returns a factory of UDP channels that can be bound to this address. */
    public ChannelFactory<DatagramChannel> datagramChannels(InetAddress address) {
        SocketProtocolFamily family =
                address instanceof Inet6Address ? SocketProtocolFamily.INET6 : SocketProtocolFamily.INET;
        return () ->
                epoll ? new EpollDatagramChannel(family) : new NioDatagramChannel(SelectorProvider.provider(), family);
    }

    boolean isEpoll() {
        return epoll;
    }

    /** Returns the option SO_REUSEPORT, which lets sockets of one user share a port. */
    ChannelOption<Boolean> reusePort() {
        return epoll ? UnixChannelOption.SO_REUSEPORT : NioChannelOption.of(StandardSocketOptions.SO_REUSEPORT);
    }

    ChannelFactory<ServerChannel> serverChannels() {
        return () -> epoll ? new EpollServerSocketChannel() : new NioServerSocketChannel();
    }

    ChannelFactory<Channel> socketChannels() {
        return () -> epoll ? new EpollSocketChannel() : new NioSocketChannel();
    }

    EventLoopGroup group() {
        return group;
    }

    /** Stops the event loops, which closes every socket too. */
    @Override
    public void close() {
        group.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly(3, TimeUnit.SECONDS);
    }
}

package org.mcptt.floor.relay;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelException;
import io.netty.channel.EventLoop;
import io.netty.channel.IoEvent;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoRegistration;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.epoll.EpollIoOps;
import io.netty.channel.unix.FileDescriptor;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.FastThreadLocal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A JDK datagram socket that is registered directly with Netty's epoll loop. A Netty channel allocates several objects
 * for each datagram; this class allocates none while the peer stays the same. It needs {@code --add-exports
 * java.base/sun.nio.ch=ALL-UNNAMED} to get the socket's file descriptor.
 */
final class EpollSocket implements UdpSocket {
    private static final Logger LOG = LoggerFactory.getLogger(EpollSocket.class);
    private static final AtomicBoolean FALLBACK_LOGGED = new AtomicBoolean();
    private static final @Nullable Method DESCRIPTOR = descriptorMethod();

    /** One buffer for each event loop is enough, because a datagram is sent or copied before the next is read. */
    private static final FastThreadLocal<Buffer> BUFFER = new FastThreadLocal<>() {
        @Override
        protected Buffer initialValue() {
            return new Buffer();
        }
    };

    private static final class Buffer {
        final ByteBuffer octets = ByteBuffer.allocateDirect(MediaSocket.RECEIVE_BUFFER);
        final ByteBuf content = Unpooled.unreleasableBuffer(Unpooled.wrappedBuffer(octets));
    }

    private final DatagramChannel channel;
    private final InetSocketAddress address;
    private final FileDescriptor descriptor;
    private final Receiver receiver;
    private volatile EventLoop loop;
    private @Nullable IoRegistration registration;

    private EpollSocket(DatagramChannel channel, EventLoop loop, Receiver receiver) throws IOException {
        this.channel = channel;
        this.address = (InetSocketAddress) channel.getLocalAddress();
        this.loop = loop;
        this.receiver = receiver;
        try {
            this.descriptor =
                    new FileDescriptor((Integer) requireNonNull(DESCRIPTOR).invoke(channel));
        } catch (ReflectiveOperationException e) {
            throw new IOException(e);
        }
    }

    private static @Nullable Method descriptorMethod() {
        try {
            return isSunNioExported() ? Class.forName("sun.nio.ch.SelChImpl").getMethod("getFDVal") : null;
        } catch (ReflectiveOperationException otherJdk) {
            return null;
        }
    }

    /** Returns whether this class can be used on the loop. The first time in a process that it cannot, it logs why. */
    static boolean worksOn(EventLoop loop) {
        String cause = whyUnavailable(loop);
        if (cause != null && !FALLBACK_LOGGED.getAndSet(true)) {
            LOG.info("the media relay falls back to Netty's channels, which allocate for each packet: {}", cause);
        }
        return cause == null;
    }

    private static @Nullable String whyUnavailable(EventLoop loop) {
        if (!(loop instanceof IoEventLoop io && io.isCompatible(Handle.class))) {
            return "the event loop does not use epoll";
        }
        if (!isSunNioExported()) {
            return "Java was started without --add-exports=java.base/sun.nio.ch=ALL-UNNAMED";
        }
        return DESCRIPTOR == null ? "this JDK has no sun.nio.ch.SelChImpl.getFDVal()" : null;
    }

    private static boolean isSunNioExported() {
        return Object.class.getModule().isExported("sun.nio.ch", EpollSocket.class.getModule());
    }

    /** Must be called on {@code loop}, where registering completes synchronously. */
    static UdpSocket open(EventLoop loop, InetSocketAddress address, int trafficClass, Receiver receiver)
            throws IOException {
        DatagramChannel channel = create(address.getAddress());
        try {
            channel.setOption(StandardSocketOptions.IP_TOS, trafficClass)
                    .bind(address)
                    .configureBlocking(false);
            EpollSocket socket = new EpollSocket(channel, loop, receiver);
            socket.register();
            return socket;
        } catch (IOException e) {
            channel.close();
            throw new IOException("cannot bind " + NetUtil.toSocketAddressString(address), e);
        }
    }

    /** Throws what a Netty channel throws, so that the pool can tell a lack of sockets from a port that is in use. */
    private static DatagramChannel create(InetAddress address) {
        try {
            return DatagramChannel.open(
                    address instanceof Inet6Address ? StandardProtocolFamily.INET6 : StandardProtocolFamily.INET);
        } catch (IOException e) {
            throw new ChannelException(e);
        }
    }

    private void register() throws IOException {
        var registered = ((IoEventLoop) loop).register(new Handle());
        if (!registered.isSuccess()) {
            throw new IOException(registered.cause());
        }
        registration = registered.getNow();
        registration.submit(EpollIoOps.EPOLLIN);
    }

    private void deregister() {
        if (registration != null) {
            registration.cancel();
            registration = null;
        }
    }

    @Override
    public InetSocketAddress address() {
        return address;
    }

    @Override
    public EventLoop loop() {
        return loop;
    }

    @Override
    public int trafficClass() throws IOException {
        return channel.getOption(StandardSocketOptions.IP_TOS);
    }

    /** Drops the packet if the socket's buffer is full, because delayed speech is useless. */
    @Override
    public boolean send(ByteBuf content, InetSocketAddress to) {
        try {
            return channel.send(content.internalNioBuffer(content.readerIndex(), content.readableBytes()), to) > 0
                    || !content.isReadable();
        } catch (IOException | UnsupportedAddressTypeException failure) {
            UdpSocket.report(address.getPort(), failure);
            return false;
        } finally {
            content.release();
        }
    }

    @Override
    public CompletableFuture<Void> moveTo(EventLoop next) {
        return CompletableFuture.runAsync(this::deregister, loop)
                .thenRunAsync(
                        () -> {
                            loop = next;
                            try {
                                register();
                            } catch (IOException e) {
                                throw new UncheckedIOException(e);
                            }
                        },
                        next);
    }

    @Override
    public void close() {
        // A loop that is shutting down closes its own handles.
        if (!loop.isShuttingDown()) {
            loop.execute(this::closeNow);
        }
    }

    private void closeNow() {
        deregister();
        try {
            channel.close();
        } catch (IOException e) {
            UdpSocket.report(address.getPort(), e);
        }
    }

    @Override
    public void catchUp() {
        int left = loop.inEventLoop() ? MOST_IN_A_ROW : 0;
        while (left > 0 && read(BUFFER.get())) {
            left--;
        }
    }

    private boolean read(Buffer buffer) {
        try {
            if (channel.receive(buffer.octets.clear()) instanceof InetSocketAddress source) {
                receiver.receive(buffer.content.setIndex(0, buffer.octets.position()), source);
                return true;
            }
        } catch (IOException | RuntimeException failure) {
            UdpSocket.report(address.getPort(), failure);
        }
        return false;
    }

    private final class Handle implements EpollIoHandle {
        private final Buffer buffer = BUFFER.get();

        @Override
        public FileDescriptor fd() {
            return descriptor;
        }

        /** Reads once. Speech arrives one packet at a time, so a second read would usually find the socket empty. */
        @Override
        public void handle(IoRegistration unused, IoEvent event) {
            read(buffer);
        }

        @Override
        public void close() {
            closeNow();
        }
    }
}

package org.mcptt.floor.relay;

import io.netty.channel.ChannelException;
import io.netty.channel.EventLoop;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The pool of a server's media ports, shared by all event loops. Each call leg takes three. Sockets are opened on first
 * use and then kept open. Thread-safe: the lock guards only the lists and is never held during a system call.
 */
public final class PortPool implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PortPool.class);

    private static final int EPHEMERAL_LEGS = 4096;
    /** Once an event loop has this many idle socket sets, the oldest is reused however briefly it has been idle. */
    private static final int MAX_IDLE_LEGS = 256;
    /** One call retries at most this many port blocks that failed to bind earlier. */
    private static final int RETRIES = 8;

    private final InetAddress bindAddress;
    private final UdpSocket.Binder binder;
    private final int dscp;
    private final int legs;
    private final Set<InetAddress> localAddresses;

    /**
     * These two queues hold the first port of each block without sockets: never tried, or in use by another process.
     */
    private final Deque<Integer> untried = new ArrayDeque<>();

    private final Deque<Integer> bindFailed = new ArrayDeque<>();
    /** The idle socket sets of each event loop, with the longest idle first. */
    private final Map<EventLoop, Deque<SocketSet>> idle = new HashMap<>();

    private final List<SocketSet> opened = new ArrayList<>();
    private int legsInUse;
    private boolean closed;

    /** Uses ports {@code first} to {@code last}. If both are 0, it uses ephemeral ports. */
    public PortPool(InetAddress bindAddress, int first, int last, UdpSocket.Binder binder, int dscp) {
        boolean ephemeral = first == 0 && last == 0;
        if (!ephemeral && (first < 1 || last > 0xffff || last < first)) {
            throw new IllegalArgumentException(
                    "media ports " + first + "-" + last + " are not a rising range within 1-65535");
        }
        legs = ephemeral ? EPHEMERAL_LEGS : (last - first + 1) / SocketSet.PORTS;
        if (legs < 2) {
            throw new IllegalArgumentException("media ports " + first + "-" + last + " are too few: one call needs 6");
        }
        if (dscp < 0 || dscp > 63) {
            throw new IllegalArgumentException("DSCP must be 0 to 63, not " + dscp);
        }
        this.bindAddress = bindAddress;
        this.binder = binder;
        this.dscp = dscp;
        this.localAddresses = bindAddress.isAnyLocalAddress() ? localAddresses() : Set.of();
        for (int leg = 0; leg < legs; leg++) {
            untried.add(ephemeral ? 0 : first + leg * SocketSet.PORTS);
        }
    }

    /**
     * Checks at start-up that this host can bind UDP ports on the address. The exception's message is for the operator.
     */
    public static void checkBindable(InetAddress address) throws IOException {
        try {
            new DatagramSocket(0, address).close();
        } catch (SocketException failure) {
            throw new IOException(
                    "cannot open media ports on " + NetUtil.toAddressString(address) + ": " + failure.getMessage(),
                    failure);
        }
    }

    /**
     * Returns the ports for one leg, or empty if none are left. Must be called on {@code loop}, which then serves them.
     */
    public Optional<LegPorts> acquire(EventLoop loop) {
        if (!loop.inEventLoop()) {
            throw new IllegalStateException("ports are acquired on the event loop that will serve them");
        }
        SocketSet sockets = takeLongIdle(loop);
        if (sockets == null) {
            sockets = open(loop, untried, legs);
        }
        if (sockets == null) {
            sockets = takeIdle(loop);
        }
        if (sockets == null) {
            sockets = open(loop, bindFailed, Math.min(RETRIES, bindFailedCount()));
        }
        return sockets == null ? Optional.empty() : Optional.of(new LegPorts(this, sockets, loop));
    }

    /** Returns how many ports are held by calls. Each leg holds three. */
    public synchronized int inUse() {
        return legsInUse * SocketSet.PORTS;
    }

    /** Returns how many ports calls can hold at once, if no other process uses any of them. */
    public int capacity() {
        return legs * SocketSet.PORTS;
    }

    /** Closes every socket on its own event loop, without waiting. No port can be acquired afterwards. */
    @Override
    public void close() {
        List<SocketSet> all;
        synchronized (this) {
            closed = true;
            all = List.copyOf(opened);
            opened.clear();
            idle.clear();
        }
        all.forEach(SocketSet::close);
    }

    synchronized void release(SocketSet sockets, EventLoop loop) {
        legsInUse--;
        if (!closed) {
            sockets.idleSinceNs = loop.ticker().nanoTime();
            idle.computeIfAbsent(loop, any -> new ArrayDeque<>()).add(sockets);
        }
    }

    boolean isLocal(InetAddress address) {
        return address.isLoopbackAddress() || localAddresses.contains(address);
    }

    /**
     * Reuses sockets that have been idle long enough. Until then a new port is better, as the last peer may still be
     * sending.
     */
    private synchronized @Nullable SocketSet takeLongIdle(EventLoop loop) {
        Deque<SocketSet> own = idle.get(loop);
        if (own == null || own.isEmpty()) {
            return null;
        }
        boolean longIdle = loop.ticker().nanoTime() - own.element().idleSinceNs > PreviousPeers.QUIET_NS;
        return longIdle || own.size() >= MAX_IDLE_LEGS ? take(own) : null;
    }

    private synchronized @Nullable SocketSet takeIdle(EventLoop loop) {
        Deque<SocketSet> own = idle.get(loop);
        if (own != null && !own.isEmpty()) {
            return take(own);
        }
        return idle.values().stream()
                .filter(other -> !other.isEmpty())
                .min(Comparator.comparingLong(other -> other.element().idleSinceNs))
                .map(this::take)
                .orElse(null);
    }

    private synchronized SocketSet take(Deque<SocketSet> from) {
        legsInUse++;
        return from.remove();
    }

    private @Nullable SocketSet open(EventLoop loop, Deque<Integer> starts, int attempts) {
        for (int attempt = 0; attempt < attempts; attempt++) {
            Integer start = next(starts);
            if (start == null) {
                return null;
            }
            try {
                return adopt(SocketSet.open(binder, loop, bindAddress, start, dscp));
            } catch (IOException | ChannelException failure) {
                LOG.debug("skipping media ports from {}: {}", start, failure.toString());
                markBindFailed(start);
                // The system is out of sockets or of ephemeral ports, so the next block would fail too.
                if (failure instanceof ChannelException || start == 0) {
                    return null;
                }
            }
        }
        return null;
    }

    private synchronized @Nullable Integer next(Deque<Integer> starts) {
        return closed ? null : starts.poll();
    }

    private synchronized void markBindFailed(int start) {
        bindFailed.add(start);
    }

    private synchronized int bindFailedCount() {
        return bindFailed.size();
    }

    private @Nullable SocketSet adopt(SocketSet sockets) {
        synchronized (this) {
            if (!closed) {
                opened.add(sockets);
                legsInUse++;
                return sockets;
            }
        }
        sockets.close();
        return null;
    }

    private static Set<InetAddress> localAddresses() {
        try {
            return NetworkInterface.networkInterfaces()
                    .flatMap(NetworkInterface::inetAddresses)
                    .collect(Collectors.toUnmodifiableSet());
        } catch (SocketException failure) {
            throw new UncheckedIOException("cannot list this host's addresses", failure);
        }
    }
}

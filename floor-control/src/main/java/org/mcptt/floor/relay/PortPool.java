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
 * The media ports of a server, three to a leg, shared by its event loops. Sockets are opened on first need and then kept.
 * The lock covers only the lists, never a system call.
 */
public final class PortPool implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PortPool.class);

    private static final int EPHEMERAL_LEGS = 4096;
    /** With this many legs idle on a loop, the oldest is reused however briefly it has rested. */
    private static final int SPARE_LEGS = 256;
    /** How many legs that could not be bound before are tried again for one call. */
    private static final int RETRIES = 8;

    private final InetAddress bindAddress;
    private final UdpSocket.Binder binder;
    private final int dscp;
    private final int legs;
    private final Set<InetAddress> localAddresses;

    /** The first port of each leg that has no sockets: never tried, or held by another process when last tried. */
    private final Deque<Integer> untried = new ArrayDeque<>();

    private final Deque<Integer> held = new ArrayDeque<>();
    /** For each loop, longest idle first. */
    private final Map<EventLoop, Deque<SocketSet>> idle = new HashMap<>();

    private final List<SocketSet> opened = new ArrayList<>();
    private int legsInUse;
    private boolean closed;

    /** Ports {@code first} to {@code last}, or with both 0, ports that the system picks. */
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

    /** For start-up: throws, with a message for the operator, if this host cannot bind UDP ports on the address. */
    public static void checkBindable(InetAddress address) throws IOException {
        try {
            new DatagramSocket(0, address).close();
        } catch (SocketException failure) {
            throw new IOException(
                    "cannot open media ports on " + NetUtil.toAddressString(address) + ": " + failure.getMessage(),
                    failure);
        }
    }

    /** Ports for one leg, or empty if none are left. Must be called on {@code loop}, which then serves them. */
    public Optional<LegPorts> acquire(EventLoop loop) {
        if (!loop.inEventLoop()) {
            throw new IllegalStateException("ports are acquired on the event loop that will serve them");
        }
        SocketSet sockets = takeRested(loop);
        if (sockets == null) {
            sockets = open(loop, untried, legs);
        }
        if (sockets == null) {
            sockets = takeIdle(loop);
        }
        if (sockets == null) {
            sockets = open(loop, held, Math.min(RETRIES, heldCount()));
        }
        return sockets == null ? Optional.empty() : Optional.of(new LegPorts(this, sockets, loop));
    }

    /** How many ports calls hold now: 3 for each leg. */
    public synchronized int inUse() {
        return legsInUse * SocketSet.PORTS;
    }

    /** How many ports calls can hold at once, if no other process has any of them. */
    public int capacity() {
        return legs * SocketSet.PORTS;
    }

    /** Closes every socket, each on its loop, without waiting. Nothing can be acquired afterwards. */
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

    /** A fresh port is better than one whose last peer may still be sending. */
    private synchronized @Nullable SocketSet takeRested(EventLoop loop) {
        Deque<SocketSet> own = idle.get(loop);
        if (own == null || own.isEmpty()) {
            return null;
        }
        boolean rested = loop.ticker().nanoTime() - own.element().idleSinceNs > Stragglers.QUIET_NS;
        return rested || own.size() >= SPARE_LEGS ? take(own) : null;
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
                hold(start);
                // Out of sockets, or of ephemeral ports: the next leg would fail as well.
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

    private synchronized void hold(int start) {
        held.add(start);
    }

    private synchronized int heldCount() {
        return held.size();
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

package org.mcptt.sip.netty;

import com.sun.management.UnixOperatingSystemMXBean;
import io.netty.channel.Channel;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntSupplier;

/**
 * Limits the number of TCP and TLS connections. Thread-safe.
 *
 * <p>There is no fixed limit for each address, because that would shut out many users behind one NAT. Instead, at the
 * limit, the address with the most connections loses its newest one to an address that has at least two fewer.
 */
final class ConnectionLimiter {
    /** The memory budget of a connection is twice the largest buffer of an incomplete message. */
    private static final int MEMORY_PER_CONNECTION = 256 << 10;

    private final IntSupplier max;
    /** The connections of each address, with the newest last. */
    private final Map<InetAddress, Deque<Channel>> byAddress = new HashMap<>();

    private int count;

    ConnectionLimiter(IntSupplier max) {
        this.max = max;
    }

    /**
     * Returns the limit that this process can afford. By default Java allows as much direct memory as heap. Half of the
     * file descriptors are left for media and the store.
     */
    static int maxConnections() {
        long descriptors = ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
                        && unix.getMaxFileDescriptorCount() > 0
                ? unix.getMaxFileDescriptorCount()
                : Integer.MAX_VALUE;
        return (int) Math.min(Runtime.getRuntime().maxMemory() / MEMORY_PER_CONNECTION, descriptors / 2);
    }

    /**
     * Admits a connection. At the limit, it returns the connection to close: either this one or one that it displaces.
     */
    synchronized Optional<Channel> admit(Channel channel, InetAddress peer) {
        Channel displaced = null;
        if (count >= max.getAsInt()) {
            Deque<Channel> largest = Collections.max(byAddress.values(), Comparator.comparingInt(Deque::size));
            Deque<Channel> own = byAddress.get(peer);
            if (largest.size() <= (own == null ? 0 : own.size()) + 1) {
                return Optional.of(channel);
            }
            displaced = largest.removeLast();
            count--;
        }
        byAddress.computeIfAbsent(peer, first -> new ArrayDeque<>(1)).add(channel);
        count++;
        channel.closeFuture().addListener(closed -> forget(channel, peer));
        return Optional.ofNullable(displaced);
    }

    synchronized int count() {
        return count;
    }

    private synchronized void forget(Channel channel, InetAddress peer) {
        Deque<Channel> own = byAddress.get(peer);
        if (own != null && own.remove(channel)) {
            count--;
            if (own.isEmpty()) {
                byAddress.remove(peer);
            }
        }
    }
}

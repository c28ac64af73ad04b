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
 * Bounds the connections, for all threads. A limit for each address would shut out a crowd behind a NAT. Instead, when there is
 * no room, the address that has most gives one up to any that has fewer.
 */
final class Admission {
    /** Twice what the buffer of an unfinished message can take. */
    private static final int MEMORY_EACH = 256 << 10;

    private final IntSupplier most;
    /** The newest last. */
    private final Map<InetAddress, Deque<Channel>> byAddress = new HashMap<>();

    private int count;

    Admission(IntSupplier most) {
        this.most = most;
    }

    /** Java allows as much direct memory as heap. Half of the file descriptors stay for speech and the store. */
    static int affordable() {
        long descriptors = ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
                        && unix.getMaxFileDescriptorCount() > 0
                ? unix.getMaxFileDescriptorCount()
                : Integer.MAX_VALUE;
        return (int) Math.min(Runtime.getRuntime().maxMemory() / MEMORY_EACH, descriptors / 2);
    }

    /** Gives the connection that must be closed, if there is no room: this one, or another in its place. */
    synchronized Optional<Channel> admit(Channel channel, InetAddress peer) {
        Channel displaced = null;
        if (count >= most.getAsInt()) {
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

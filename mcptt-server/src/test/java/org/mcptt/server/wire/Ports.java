package org.mcptt.server.wire;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Finds free ports for tests in which two programs must know each other's port before either starts. */
public final class Ports {
    /**
     * The range lies below the ephemeral ports, so the kernel gives none of them to another socket in the meantime.
     * Each of the two test processes has its own half.
     */
    private static final AtomicInteger NEXT = new AtomicInteger(2000
            + Integer.getInteger("fork", 0) % 2 * 4000
            + (int) (ProcessHandle.current().pid() % 10) * 300);

    private Ports() {}

    /** Returns a port that is free for both UDP and TCP. */
    public static int free(String host) {
        return IntStream.generate(NEXT::getAndIncrement)
                .limit(1000)
                .filter(port -> isFree(Udp.at(host, port)))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no port is free on " + host));
    }

    /** Finds {@code count} consecutive free ports on loopback, and returns the first, which is even. */
    static int free(int count) {
        return IntStream.generate(() -> (NEXT.getAndAdd(count + 2) + 1) & ~1)
                .limit(100)
                .filter(first ->
                        IntStream.range(first, first + count).allMatch(port -> isFree(Udp.at("127.0.0.1", port))))
                .findFirst()
                .orElseThrow();
    }

    private static boolean isFree(InetSocketAddress address) {
        try (DatagramSocket udp = new DatagramSocket(address);
                ServerSocket tcp = new ServerSocket()) {
            tcp.bind(udp.getLocalSocketAddress());
            return true;
        } catch (IOException inUse) {
            return false;
        }
    }
}

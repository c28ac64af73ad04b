package org.mcptt.server.wire;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** For where two programs must know each other's port before either starts. */
public final class Ports {
    /** Below the ports that the kernel hands out, so that no other socket is given one in the meantime. Each of the two test processes has its own half. */
    private static final AtomicInteger NEXT = new AtomicInteger(2000
            + Integer.getInteger("fork", 0) % 2 * 4000
            + (int) (ProcessHandle.current().pid() % 10) * 300);

    private Ports() {}

    /** Unused for both UDP and TCP. */
    public static int free(String host) {
        return IntStream.generate(NEXT::getAndIncrement)
                .limit(1000)
                .filter(port -> isFree(Udp.at(host, port)))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no port is free on " + host));
    }

    /** The first, which is even, of so many in a row on loopback. */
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

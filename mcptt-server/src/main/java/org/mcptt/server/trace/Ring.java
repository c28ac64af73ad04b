package org.mcptt.server.trace;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Messages packed into one array, where each new one overwrites the oldest. For all threads. */
final class Ring {
    /** An entry starts with its length and the hash of its Call-ID. */
    private static final int HEADER = 8;

    private static final int MOST_FIXED = HEADER + 2 + 12 + 2 * (4 + 16 + 4) + 4 + 4;

    private final ByteBuffer memory;

    /** The entries lie from {@code oldest} to {@code end}, and then from 0 to {@code next}. */
    private int oldest;

    private int end;
    private int next;

    Ring(int bytes) {
        memory = ByteBuffer.allocate(bytes);
    }

    synchronized void add(Traced message) {
        byte[] callId = message.callId.getBytes(StandardCharsets.ISO_8859_1);
        int most = MOST_FIXED + callId.length + message.octets.length;
        if (most > memory.capacity()) {
            return;
        }
        if (next + most > memory.capacity()) {
            oldest = 0;
            end = next;
            next = 0;
        }
        while (oldest < end && oldest < next + most) {
            oldest += memory.getInt(oldest);
        }
        memory.position(next + Integer.BYTES).putInt(message.callId.hashCode());
        memory.put((byte) (message.sip ? 1 : 0)).put((byte) (message.sent ? 1 : 0));
        memory.putLong(message.time.getEpochSecond()).putInt(message.time.getNano());
        put(message.local);
        put(message.remote);
        put(callId);
        put(message.octets);
        memory.putInt(next, memory.position() - next);
        next = memory.position();
    }

    /** From the oldest to the newest. */
    synchronized List<Traced> find(Set<String> callIds) {
        int[] hashes = callIds.stream().mapToInt(String::hashCode).sorted().toArray();
        List<Traced> found = new ArrayList<>();
        scan(oldest, end, hashes, found);
        scan(0, next, hashes, found);
        found.removeIf(message -> !callIds.contains(message.callId));
        return found;
    }

    private void scan(int from, int to, int[] hashes, List<Traced> found) {
        for (int at = from; at < to; at += memory.getInt(at)) {
            if (Arrays.binarySearch(hashes, memory.getInt(at + Integer.BYTES)) >= 0) {
                memory.position(at + HEADER);
                found.add(new Traced(
                        memory.get() == 1,
                        memory.get() == 1,
                        Instant.ofEpochSecond(memory.getLong(), memory.getInt()),
                        address(),
                        address(),
                        new String(octets(), StandardCharsets.ISO_8859_1),
                        octets()));
            }
        }
    }

    private void put(InetSocketAddress address) {
        put(address.getAddress().getAddress());
        memory.putInt(address.getPort());
    }

    private void put(byte[] octets) {
        memory.putInt(octets.length).put(octets);
    }

    private InetSocketAddress address() {
        try {
            return new InetSocketAddress(InetAddress.getByAddress(octets()), memory.getInt());
        } catch (UnknownHostException notFourOrSixteenOctets) {
            throw new IllegalStateException(notFourOrSixteenOctets);
        }
    }

    private byte[] octets() {
        byte[] octets = new byte[memory.getInt()];
        memory.get(octets);
        return octets;
    }
}

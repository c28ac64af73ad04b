package org.mcptt.server.cdr.trace;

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
import java.util.concurrent.locks.LockSupport;

/**
 * A ring buffer of traced messages, packed into one array. When it is full, new messages overwrite the oldest.
 * Thread-safe.
 */
final class TraceRingBuffer {
    /** An entry starts with its length and the hash of its Call-ID. */
    private static final int HEADER = 8;

    private static final int MAX_FIXED_BYTES = HEADER + 2 + 12 + 2 * (4 + 16 + 4) + 4 + 4;

    /** A search releases the lock after this many entries, because the threads of calls wait for the same lock. */
    private static final int SLICE = 256;

    private final ByteBuffer memory;

    /** In order of age, the entries lie from {@code oldest} to {@code end}, and then from 0 to {@code next}. */
    private int oldest;

    private int end;
    private int next;

    /** Counts how often {@code next} has wrapped around to 0. */
    private long lap;

    TraceRingBuffer(int bytes) {
        memory = ByteBuffer.allocate(bytes);
    }

    synchronized void add(TracedMessage message) {
        byte[] callId = message.callId.getBytes(StandardCharsets.ISO_8859_1);
        int maxLength = MAX_FIXED_BYTES + callId.length + message.octets.length;
        if (maxLength > memory.capacity()) {
            return;
        }
        if (next + maxLength > memory.capacity()) {
            oldest = 0;
            end = next;
            next = 0;
            lap++;
        }
        while (oldest < end && oldest < next + maxLength) {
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

    /**
     * Returns the messages with these Call-IDs, oldest first. A message that is overwritten during the search may be
     * missing.
     */
    List<TracedMessage> find(Set<String> callIds) {
        // Monitors are not fair: without a pause, the search would retake the lock before a waiting call's thread woke.
        return find(callIds, () -> LockSupport.parkNanos(1));
    }

    List<TracedMessage> find(Set<String> callIds, Runnable betweenSlices) {
        Search search;
        synchronized (this) {
            search = new Search(callIds);
        }
        while (advance(search)) {
            betweenSlices.run();
        }
        search.found.removeIf(message -> !callIds.contains(message.callId));
        return search.found;
    }

    /** The position of a search among the entries, and the position of their end when it began. */
    private final class Search {
        final int[] hashes;
        final List<TracedMessage> found = new ArrayList<>();
        final long lastLap = lap;
        final int last = next;
        long atLap = lap - 1;
        int at;

        Search(Set<String> callIds) {
            hashes = callIds.stream().mapToInt(String::hashCode).sorted().toArray();
        }
    }

    /** Searches the next slice of entries. Returns false when the search is finished. */
    private synchronized boolean advance(Search search) {
        if (search.atLap < lap) {
            search.at = search.atLap == lap - 1 ? Math.max(search.at, oldest) : oldest;
            search.atLap = lap - 1;
        }
        for (int step = 0; step < SLICE; step++) {
            if (search.atLap < lap && search.at >= end) {
                search.atLap = lap;
                search.at = 0;
            }
            if (search.atLap > search.lastLap || (search.atLap == search.lastLap && search.at >= search.last)) {
                return false;
            }
            if (Arrays.binarySearch(search.hashes, memory.getInt(search.at + Integer.BYTES)) >= 0) {
                search.found.add(entryAt(search.at));
            }
            search.at += memory.getInt(search.at);
        }
        return true;
    }

    private TracedMessage entryAt(int at) {
        memory.position(at + HEADER);
        return new TracedMessage(
                memory.get() == 1,
                memory.get() == 1,
                Instant.ofEpochSecond(memory.getLong(), memory.getInt()),
                address(),
                address(),
                new String(octets(), StandardCharsets.ISO_8859_1),
                octets());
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

package org.mcptt.floor.relay;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * The last few source addresses of a peer, oldest first. Most peers have at most one, so a list is smaller than a map.
 */
final class SourceHistory {

    static final int MAX_SOURCES = 8;

    /** A source address, with the address that the peer's SDP had at the time. */
    private record Source(InetSocketAddress address, InetSocketAddress signalled) {}

    private final List<Source> all = new ArrayList<>(0);

    void put(InetSocketAddress address, InetSocketAddress signalled) {
        int known = indexOf(address);
        if (known < 0) {
            all.add(new Source(address, signalled));
        } else if (!all.get(known).signalled().equals(signalled)) {
            all.set(known, new Source(address, signalled));
        }
        if (all.size() > MAX_SOURCES) {
            all.remove(0);
        }
    }

    boolean contains(InetSocketAddress address) {
        return indexOf(address) >= 0;
    }

    /** Removes this address, and every source that was used while the SDP had this address. */
    void remove(InetSocketAddress address) {
        all.removeIf(
                source -> source.address().equals(address) || source.signalled().equals(address));
    }

    void forEach(BiConsumer<InetSocketAddress, InetSocketAddress> action) {
        all.forEach(source -> action.accept(source.address(), source.signalled()));
    }

    private int indexOf(InetSocketAddress address) {
        for (int index = 0; index < all.size(); index++) {
            if (all.get(index).address().equals(address)) {
                return index;
            }
        }
        return -1;
    }
}

package org.mcptt.floor.relay;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** The last few addresses that a peer has used, oldest first. Most have one or none, for which a map would be large. */
final class Sources {

    static final int MOST = 8;

    /** With the address that the peer's SDP had then. */
    private record Source(InetSocketAddress address, InetSocketAddress signalled) {}

    private final List<Source> all = new ArrayList<>(0);

    void put(InetSocketAddress address, InetSocketAddress signalled) {
        int known = indexOf(address);
        if (known < 0) {
            all.add(new Source(address, signalled));
        } else if (!all.get(known).signalled().equals(signalled)) {
            all.set(known, new Source(address, signalled));
        }
        if (all.size() > MOST) {
            all.remove(0);
        }
    }

    boolean contains(InetSocketAddress address) {
        return indexOf(address) >= 0;
    }

    /** This address, and all that were used while it was signalled. */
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

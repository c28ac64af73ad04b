package org.mcptt.floor.relay;

import static java.util.Objects.requireNonNullElse;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Where the peer of one port is: as its SDP says, as learned from its packets, or as ICE nominated. */
final class PeerAddress {

    private final boolean learning;
    private final Sources sources = new Sources();
    /** The addresses that the peer has moved from, which cannot be learned again. */
    private final Sources left = new Sources();
    /** Sources that passed an ICE check. */
    private final List<InetSocketAddress> checked = new ArrayList<>();

    private @Nullable InetSocketAddress signalled;
    private @Nullable InetAddress signalledFrom;
    private boolean disabled;
    private @Nullable InetSocketAddress learned;
    private @Nullable InetSocketAddress lastSource;
    private @Nullable InetSocketAddress nominated;
    private long nominatedPriority = -1;

    PeerAddress(boolean learning) {
        this.learning = learning;
    }

    /** An SDP came. One with no address stops sending, but forgets nothing: the same address may come back. */
    void signal(@Nullable InetSocketAddress address, @Nullable InetAddress from) {
        disabled = address == null;
        signalledFrom = from;
        if (address != null && !address.equals(signalled)) {
            if (signalled != null) {
                left.put(signalled, signalled);
                left.put(requireNonNullElse(learned, signalled), signalled);
            }
            left.remove(address);
            signalled = address;
            learned = null;
            lastSource = null;
            sources.put(address, address);
        }
    }

    @Nullable
    InetSocketAddress signalled() {
        return signalled;
    }

    @Nullable
    InetSocketAddress destination() {
        if (nominated != null) {
            return nominated;
        }
        if (disabled) {
            return null;
        }
        return learned != null ? learned : signalled;
    }

    /** A valid packet came. Learns from it if it may, and says whether it is the peer's. */
    boolean admit(InetSocketAddress source) {
        if (Objects.equals(source, lastSource) || checked.contains(source) || source.equals(nominated)) {
            return true;
        }
        if (signalled == null) {
            return false;
        }

        if (learning && learned == null && nominated == null && !left.contains(source) && mayTeach(source)) {
            learned = source;
        }
        if (!sameHost(source, signalled) && !sameHost(source, learned)) {
            return false;
        }
        lastSource = source;
        sources.put(source, signalled);
        return true;
    }

    /** A connectivity check with the right credentials came. Of several nominations, the highest priority holds. */
    void checked(InetSocketAddress source, boolean nominates, long priority) {
        if (!checked.contains(source)) {
            if (checked.size() == Sources.MOST) {
                checked.remove(0);
            }
            checked.add(source);
        }
        if (nominates && priority >= nominatedPriority) {
            nominated = source;
            nominatedPriority = priority;
        }
    }

    /** Media keeps its path until the new checks nominate one (RFC 8445 9). */
    void restartIce() {
        nominatedPriority = -1;
        checked.clear();
    }

    void endIce() {
        restartIce();
        nominated = null;
    }

    /** Gives each address that the peer used, with the address that its SDP had then. */
    void forEachSource(BiConsumer<InetSocketAddress, InetSocketAddress> action) {
        sources.forEach(action);
        if (learned != null && signalled != null) {
            action.accept(learned, signalled);
        }
        if (nominated != null) {
            action.accept(nominated, requireNonNullElse(signalled, nominated));
        }
    }

    private boolean mayTeach(InetSocketAddress source) {
        return signalledFrom == null || signalledFrom.equals(source.getAddress()) || sameHost(source, signalled);
    }

    private static boolean sameHost(InetSocketAddress source, @Nullable InetSocketAddress other) {
        return other != null && source.getAddress().equals(other.getAddress());
    }
}

package org.mcptt.floor.relay;

import static java.util.Objects.requireNonNullElse;

import io.netty.buffer.ByteBuf;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the address of one port's peer: the one in its SDP, one learned from its packets (NAT latching), or one that
 * ICE nominated.
 */
final class PeerAddress {

    private final boolean learning;
    private final KnownSsrcs ssrcs;
    private final NatRebinding rebinding = new NatRebinding();
    private final SourceHistory sources = new SourceHistory();
    /** The addresses that the peer has moved from, which cannot be learned again. */
    private final SourceHistory formerAddresses = new SourceHistory();
    /** Sources that passed an ICE check. */
    private final List<InetSocketAddress> checked = new ArrayList<>();

    private @Nullable InetSocketAddress signalled;
    private @Nullable InetAddress signalledFrom;
    /** Whether the signalling has moved to another IP address, from which the peer may be learned once more. */
    private boolean signallingMoved;

    private boolean disabled;
    private @Nullable InetSocketAddress learned;
    private @Nullable InetSocketAddress lastSource;
    private @Nullable InetSocketAddress nominated;
    private long nominatedPriority = -1;

    PeerAddress(boolean learning, KnownSsrcs ssrcs) {
        this.learning = learning;
        this.ssrcs = ssrcs;
    }

    /**
     * Applies a new SDP. A null address stops sending but keeps what was learned, because the old address may return.
     */
    void signal(@Nullable InetSocketAddress address, @Nullable InetAddress from) {
        disabled = address == null;
        if (signalledFrom != null && from != null && !from.equals(signalledFrom)) {
            signallingMoved = learned != null && !from.equals(learned.getAddress());
            lastSource = null;
        }
        signalledFrom = from;
        if (address != null && !address.equals(signalled)) {
            if (signalled != null) {
                formerAddresses.put(signalled, signalled);
                formerAddresses.put(requireNonNullElse(learned, signalled), signalled);
            }
            formerAddresses.remove(address);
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

    /** Returns whether a valid packet came from the peer, and learns the peer's address from it if that is allowed. */
    boolean admit(InetSocketAddress source, PacketKind kind, ByteBuf packet, long nowNs) {
        if (!admit(source, nowNs)) {
            return false;
        }
        int ssrc = KnownSsrcs.ssrcOf(kind, packet);
        if (learned != null && nominated == null && !source.equals(learned)) {
            if (formerAddresses.contains(source)
                    || !rebinding.follows(learned, source, kind, ssrc, ssrcs.recognise(kind, packet), nowNs)) {
                // Another host behind the same NAT may have sent this packet, so it must not become evidence.
                return true;
            }
            learned = source;
        }
        rebinding.heard(kind, ssrc, nowNs);
        ssrcs.record(kind, packet);
        return true;
    }

    /** Works as the other {@code admit} does for a packet whose content is not known, which shows no rebinding. */
    boolean admit(InetSocketAddress source, long nowNs) {
        if (Objects.equals(source, lastSource) || checked.contains(source) || source.equals(nominated)) {
            return true;
        }
        if (signalled == null) {
            return false;
        }

        if (learning && nominated == null && !formerAddresses.contains(source) && mayLearnFrom(source)) {
            learned = source;
            signallingMoved = false;
            rebinding.restart(nowNs);
        }
        if (!sameHost(source, signalled) && !sameHost(source, learned)) {
            return false;
        }
        lastSource = source;
        sources.put(source, signalled);
        return true;
    }

    /** Records an ICE check that had the right credentials. Among several nominations, the highest priority wins. */
    void checked(InetSocketAddress source, boolean nominates, long priority) {
        if (!checked.contains(source)) {
            if (checked.size() == SourceHistory.MAX_SOURCES) {
                checked.remove(0);
            }
            checked.add(source);
        }
        if (nominates && priority >= nominatedPriority) {
            nominated = source;
            nominatedPriority = priority;
        }
    }

    /** Restarts ICE. Media keeps its current path until a new check nominates another (RFC 8445 9). */
    void restartIce() {
        nominatedPriority = -1;
        checked.clear();
    }

    void endIce() {
        restartIce();
        nominated = null;
    }

    /** Passes each address that the peer used to {@code action}, with the address that its SDP had at the time. */
    void forEachSource(BiConsumer<InetSocketAddress, InetSocketAddress> action) {
        sources.forEach(action);
        if (learned != null && signalled != null) {
            action.accept(learned, signalled);
        }
        if (nominated != null) {
            action.accept(nominated, requireNonNullElse(signalled, nominated));
        }
    }

    private boolean mayLearnFrom(InetSocketAddress source) {
        boolean fromSignalling = source.getAddress().equals(signalledFrom);
        return learned == null
                ? signalledFrom == null || fromSignalling || sameHost(source, signalled)
                : signallingMoved && fromSignalling;
    }

    private static boolean sameHost(InetSocketAddress source, @Nullable InetSocketAddress other) {
        return other != null && source.getAddress().equals(other.getAddress());
    }
}

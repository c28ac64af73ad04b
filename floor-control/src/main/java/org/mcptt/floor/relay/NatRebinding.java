package org.mcptt.floor.relay;

import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a NAT has given a learned peer a new source port (rebinding). The old port must be quiet. That alone
 * proves nothing, because a listener may be silent for a whole call, so the new port must also show one of these:
 *
 * <ul>
 *   <li>Its packet is {@linkplain KnownSsrcs#recognise recognised} by its SSRC and sequence number.
 *   <li>It sends the same packets that the old port sent regularly, and started when those stopped. This is the only
 *       evidence for keep-alives that have no SSRC.
 * </ul>
 */
final class NatRebinding {
    /** This is longer than jitter, and short enough for a client's last retransmission of a Floor Request. */
    static final long QUIET_NS = TimeUnit.MILLISECONDS.toNanos(1500);

    private static final long IRREGULAR = -1;

    private long lastNs;
    private PacketKind lastKind = PacketKind.INVALID;
    private int lastSsrc;
    /** The time between the learned port's last two packets, if they were alike. */
    private long intervalNs = IRREGULAR;

    /** A source that has sent plausible packets since the learned port's last one. */
    private @Nullable InetSocketAddress candidate;

    private long candidateSinceNs;
    /** A source that sent while the learned port did, which a rebinding cannot cause. */
    private @Nullable InetSocketAddress concurrent;
    /** The port that was learned before the current one. */
    private @Nullable InetSocketAddress previous;
    /** Whether the current port was followed without an SSRC, so that the previous one may still be the peer. */
    private boolean unconfirmed;

    /** Forgets the past, because an address has been learned afresh. */
    void restart(long nowNs) {
        lastNs = nowNs;
        lastKind = PacketKind.INVALID;
        intervalNs = IRREGULAR;
        candidate = null;
        concurrent = null;
        previous = null;
        unconfirmed = false;
    }

    /** Records a packet from the learned port. */
    void heard(PacketKind kind, int ssrc, long nowNs) {
        intervalNs = kind == lastKind && ssrc == lastSsrc ? nowNs - lastNs : IRREGULAR;
        lastKind = kind;
        lastSsrc = ssrc;
        lastNs = nowNs;
        if (candidate != null) {
            concurrent = candidate;
            candidate = null;
        }
    }

    /** Takes a packet from a port other than the {@code learned} one, and returns whether to learn that port instead. */
    boolean follows(
            InetSocketAddress learned,
            InetSocketAddress source,
            PacketKind kind,
            int ssrc,
            boolean recognised,
            long nowNs) {
        if (unconfirmed && source.equals(previous)) {
            restart(nowNs);
            concurrent = learned;
            return true;
        }
        boolean alike = intervalNs != IRREGULAR && kind == lastKind && ssrc == lastSsrc && !source.equals(concurrent);
        if (!recognised && !alike) {
            return false;
        }
        if (!source.equals(candidate)) {
            candidate = source;
            candidateSinceNs = nowNs;
        }
        // Late packets from the previous port stop soon, so that port must keep sending before it is believed.
        long quietNs = nowNs - (source.equals(previous) ? candidateSinceNs : lastNs);
        long overdueNs = intervalNs * 3 / 2 + QUIET_NS;
        if (recognised ? quietNs < QUIET_NS : quietNs <= overdueNs || candidateSinceNs - lastNs > overdueNs) {
            return false;
        }
        restart(nowNs);
        previous = learned;
        unconfirmed = ssrc == KnownSsrcs.NONE;
        return true;
    }
}

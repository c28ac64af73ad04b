package org.mcptt.floor.relay;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The peers that one port had in earlier calls. A source check by IP address cannot tell them from a new peer behind
 * the same NAT or border controller, so each stays shut out until it has been quiet for a while.
 */
final class Stragglers {
    /** Longer than the pause between a client's repeats of Floor Release. */
    static final long QUIET_NS = TimeUnit.SECONDS.toNanos(5);

    private static final int MOST = 16;

    private static final class Former {
        final InetSocketAddress source;
        final InetSocketAddress signalled;
        long lastNs;

        Former(InetSocketAddress source, InetSocketAddress signalled, long lastNs) {
            this.source = source;
            this.signalled = signalled;
            this.lastNs = lastNs;
        }
    }

    private final List<Former> formers = new ArrayList<>();

    /** A call has ended whose peer gave {@code signalled} in its SDP and sent from {@code source}. */
    void add(InetSocketAddress source, InetSocketAddress signalled, long nowNs) {
        formers.removeIf(former -> former.source.equals(source));
        if (formers.size() == MOST) {
            formers.remove(0);
        }
        formers.add(new Former(source, signalled, nowNs));
    }

    /** A packet came that no SDP will account for: the port is idle, or its call ended unanswered. */
    void addUnknown(InetSocketAddress source, long nowNs) {
        if (!test(source, null, nowNs)) {
            add(source, source, nowNs);
        }
    }

    /** Notes a packet, and says whether it is a straggler for a call whose SDP gives {@code signalled}. */
    boolean test(InetSocketAddress source, @Nullable InetSocketAddress signalled, long nowNs) {
        for (int i = formers.size() - 1; i >= 0; i--) {
            Former former = formers.get(i);
            if (nowNs - former.lastNs > QUIET_NS) {
                formers.remove(i);
            } else if (former.source.equals(source)) {
                // The same handset, calling again from the same socket.
                if (source.equals(signalled) || former.signalled.equals(signalled)) {
                    formers.remove(i);
                    return false;
                }
                former.lastNs = nowNs;
                return true;
            }
        }
        return false;
    }
}

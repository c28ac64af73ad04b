package org.mcptt.sip.transport;

import java.net.InetAddress;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The sockets under a stack. Any thread may use it, and no method blocks. */
public interface Network {
    /** Takes each message that arrives, on the thread that read it. */
    interface Receiver {
        /** False if the octets are not SIP. */
        boolean received(byte[] octets, Link source);
    }

    /** What a failed {@link #open} completes with. The message is fit for a log line. */
    final class UnreachableException extends Exception {
        private final boolean silent;

        public UnreachableException(Hop hop, String cause, boolean silent) {
            super("cannot reach " + hop + ": " + cause, null, false, false);
            this.silent = silent;
        }

        /** Whether time ran out, as opposed to a prompt refusal. */
        public boolean isSilent() {
            return silent;
        }
    }

    void deliverTo(Receiver receiver);

    List<ListeningPoint> listeningPoints();

    /** Looks the host up and connects, as far as needed. */
    CompletableFuture<Link> open(Hop hop);

    /** The point that suits a hop best: of its address family if that is known, and then of its transport. */
    default ListeningPoint localFor(Hop hop) {
        if (listeningPoints().size() == 1) {
            return listeningPoints().get(0);
        }
        InetAddress target = Addresses.literal(hop.host()).orElse(null);
        return Collections.max(
                listeningPoints(),
                Comparator.comparingInt(point -> (target != null
                                        && Addresses.isSameFamily(
                                                target, point.address().getAddress())
                                ? 2
                                : 0)
                        + (point.transport() == hop.transport() ? 1 : 0)));
    }
}

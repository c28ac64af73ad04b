package org.mcptt.sip.transport;

import java.net.InetAddress;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The transport layer under a SIP stack. It is thread-safe, and no method blocks. */
public interface Network {
    /** Receives each incoming message, on the thread that read it. */
    interface Receiver {
        /** Returns false if the octets are not a SIP message. */
        boolean received(byte[] octets, Link source);
    }

    /** The failure of {@link #open}. Its message is suitable for a log line. */
    final class UnreachableException extends Exception {
        private final boolean silent;

        public UnreachableException(Hop hop, String cause, boolean silent) {
            super("cannot reach " + hop + ": " + cause, null, false, false);
            this.silent = silent;
        }

        /** Returns true if the attempt timed out, and false if it was refused. */
        public boolean isSilent() {
            return silent;
        }
    }

    void deliverTo(Receiver receiver);

    List<ListeningPoint> listeningPoints();

    /** Opens a link to the hop. It resolves the host and connects if that is needed. */
    CompletableFuture<Link> open(Hop hop);

    /** Opens a link to one of the servers of a SIP domain. Over TLS, its certificate must be for that domain. */
    default CompletableFuture<Link> open(Hop hop, String domain) {
        return open(hop);
    }

    /** Returns the DNS that locates the servers behind a name. Without one, a hop with a name is opened as it is. */
    default Optional<Dns> dns() {
        return Optional.empty();
    }

    /**
     * Returns the best local point for a hop. A matching address family counts first, and then a matching transport.
     */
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

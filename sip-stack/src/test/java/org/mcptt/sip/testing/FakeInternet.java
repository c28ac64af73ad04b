package org.mcptt.sip.testing;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Network;
import org.mcptt.sip.transport.Transport;

/**
 * An in-memory network on a fake clock. If nobody listens at an address, a TCP connection is refused and a UDP datagram
 * is dropped.
 */
public final class FakeInternet {
    private final FakeClock clock;
    private final Map<String, Host> listeners = new HashMap<>();
    private BooleanSupplier loss = () -> false;

    public FakeInternet(FakeClock clock) {
        this.clock = clock;
    }

    /** Sets the packet loss. {@code lost} is called for each datagram, which is dropped if it returns true. */
    public void lose(BooleanSupplier lost) {
        loss = lost;
    }

    public Network host(String... points) {
        Host host = new Host(Arrays.stream(points).map(ListeningPoint::parse).toList());
        host.points.forEach(point -> listeners.put(point.toString(), host));
        return host;
    }

    /** Creates a scripted peer on these listening points. */
    public Peer peer(String... points) {
        return new Peer(host(points), clock::settle, Duration.ZERO);
    }

    public void unplug(String point) {
        listeners.remove(point);
    }

    private final class Host implements Network {
        final List<ListeningPoint> points;
        Receiver receiver = (octets, source) -> true;

        Host(List<ListeningPoint> points) {
            this.points = points;
        }

        @Override
        public void deliverTo(Receiver next) {
            receiver = next;
        }

        @Override
        public List<ListeningPoint> listeningPoints() {
            return points;
        }

        @Override
        public CompletableFuture<Link> open(Hop hop) {
            if (Addresses.literal(hop.host()).isEmpty()) {
                return CompletableFuture.failedFuture(
                        new UnreachableException(hop, "the name does not resolve", false));
            }
            if (hop.transport().isReliable() && !listeners.containsKey(hop.toString())) {
                return CompletableFuture.failedFuture(new UnreachableException(hop, "Connection refused", false));
            }
            return CompletableFuture.completedFuture(
                    new Wire(hop.transport(), localFor(hop), ListeningPoint.parse(hop.toString())));
        }
    }

    private final class Wire implements Link {
        private final Transport transport;
        private final ListeningPoint near;
        private final ListeningPoint far;

        Wire(Transport transport, ListeningPoint near, ListeningPoint far) {
            this.transport = transport;
            this.near = near;
            this.far = far;
        }

        @Override
        public ListeningPoint local() {
            return near;
        }

        @Override
        public InetSocketAddress remote() {
            return far.address();
        }

        @Override
        public Transport transport() {
            return transport;
        }

        @Override
        public boolean isOpen() {
            return true;
        }

        @Override
        public void send(byte[] octets) {
            Host target = listeners.get(far.toString());
            if (target != null && (transport.isReliable() || !loss.getAsBoolean())) {
                clock.execute(
                        () -> target.receiver.received(octets, new Wire(transport, /* near= */ far, /* far= */ near)));
            }
        }
    }
}

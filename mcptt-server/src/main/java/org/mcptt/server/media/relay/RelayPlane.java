package org.mcptt.server.media.relay;

import io.netty.channel.EventLoop;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.mcptt.floor.relay.LegPorts;
import org.mcptt.floor.relay.PortPool;
import org.mcptt.floor.relay.RelayCounters;
import org.mcptt.floor.relay.RelayOptions;
import org.mcptt.floor.relay.UdpSocket;
import org.mcptt.floor.server.Party;
import org.mcptt.server.media.MediaPath;
import org.mcptt.server.media.MediaPlane;
import org.mcptt.sip.netty.EventLoops;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Addresses;

/** Creates relays on real sockets. It has one pool of ports for each media address. */
public final class RelayPlane implements MediaPlane, AutoCloseable {
    private static final int PORTS_PER_CALL = 6;

    private record Pool(PortPool ports, RelaySettings.Address address) {}

    private final List<Pool> pools;
    private final Function<Scheduler, EventLoop> loopOf;
    private final int maxOrdinaryCalls;
    private final RelayOptions options;
    private final FloorTaps taps;
    private final RelayCounters counters = new RelayCounters();

    public RelayPlane(RelaySettings settings, EventLoops loops, FloorTaps taps) {
        this(settings, EventLoops::loopOf, address -> UdpSocket.Binder.of(loops.datagramChannels(address)), taps);
    }

    /** Uses the given event loops and sockets, so that the simulation can supply its own. */
    public RelayPlane(
            RelaySettings settings,
            Function<Scheduler, EventLoop> loopOf,
            Function<InetAddress, UdpSocket.Binder> binders,
            FloorTaps taps) {
        this.loopOf = loopOf;
        this.taps = taps;
        options = settings.options();
        pools = settings.addresses().stream()
                .map(address -> new Pool(
                        new PortPool(
                                address.bound(),
                                settings.firstPort(),
                                settings.lastPort(),
                                binders.apply(address.bound()),
                                settings.dscp()),
                        address))
                .toList();
        // A fiftieth of the ports, and at least enough for one call, is reserved for emergency calls.
        int calls = pools.stream().mapToInt(pool -> pool.ports().capacity()).sum() / PORTS_PER_CALL;
        maxOrdinaryCalls = Math.max(1, calls - Math.max(1, calls / 50));
    }

    @Override
    public Optional<MediaPath> open(
            Scheduler owner, Function<Party, Optional<InetAddress>> peers, boolean emergency, Runnable inactive) {
        if (!emergency && portsInUse() / PORTS_PER_CALL >= maxOrdinaryCalls) {
            return Optional.empty();
        }
        EventLoop loop = loopOf.apply(owner);
        Optional<RelayPath.PortLease> caller = lease(loop, peers.apply(Party.CALLER));
        Optional<RelayPath.PortLease> callee = caller.flatMap(first -> lease(loop, peers.apply(Party.CALLEE)));
        if (callee.isEmpty()) {
            caller.ifPresent(lease -> lease.ports().close());
            return Optional.empty();
        }
        return Optional.of(new RelayPath(loop, caller.get(), callee.get(), options, counters, taps, inactive));
    }

    /**
     * Leases one leg's ports from a pool of the peer's address family, or of the first pool's family if there is none.
     */
    private Optional<RelayPath.PortLease> lease(EventLoop loop, Optional<InetAddress> peer) {
        InetAddress family = peer.filter(address -> pools.stream()
                        .anyMatch(pool -> Addresses.isSameFamily(pool.address().advertised(), address)))
                .orElse(pools.get(0).address().advertised());
        for (Pool pool : pools) {
            Optional<LegPorts> ports = Addresses.isSameFamily(pool.address().advertised(), family)
                    ? pool.ports().acquire(loop)
                    : Optional.empty();
            if (ports.isPresent()) {
                return Optional.of(new RelayPath.PortLease(ports.get(), pool.address()));
            }
        }
        return Optional.empty();
    }

    @Override
    public int portsInUse() {
        return pools.stream().mapToInt(pool -> pool.ports().inUse()).sum();
    }

    @Override
    public long packetsRelayed() {
        return counters.relayed();
    }

    @Override
    public long packetsDropped() {
        return counters.dropped();
    }

    @Override
    public void close() {
        pools.forEach(pool -> pool.ports().close());
    }
}

package org.mcptt.server.media.relay;

import io.netty.channel.EventLoop;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.ice.IceCredentials;
import org.mcptt.floor.packet.SessionPacket;
import org.mcptt.floor.relay.LegPorts;
import org.mcptt.floor.relay.MediaPeer;
import org.mcptt.floor.relay.Reception;
import org.mcptt.floor.relay.Relay;
import org.mcptt.floor.relay.RelayCounters;
import org.mcptt.floor.relay.RelayOptions;
import org.mcptt.floor.relay.RelayStatistics;
import org.mcptt.floor.server.FloorMember;
import org.mcptt.floor.server.Party;
import org.mcptt.server.media.MediaPath;

/** Adapts a {@link Relay} to {@link MediaPath}, and knows the addresses that SDP advertises for its ports. */
final class RelayPath implements MediaPath, Relay.Listener {
    record PortLease(LegPorts ports, RelaySettings.Address address) {}

    private final EventLoop loop;
    private final PortLease caller;
    private final PortLease callee;
    private final Runnable inactive;
    private final FloorTaps taps;
    private final Relay relay;
    private @Nullable BiConsumer<Party, SessionPacket> sessionControl;
    private Runnable floorChanged = () -> {};
    private boolean closeScheduled;

    RelayPath(
            EventLoop loop,
            PortLease caller,
            PortLease callee,
            RelayOptions options,
            RelayCounters counters,
            FloorTaps taps,
            Runnable inactive) {
        this.loop = loop;
        this.taps = taps;
        this.caller = caller;
        this.callee = callee;
        this.inactive = inactive;
        this.relay = new Relay(loop, caller.ports(), callee.ports(), options, counters, this);
    }

    @Override
    public void inactive() {
        inactive.run();
    }

    @Override
    public void holderChanged(@Nullable Party holder) {
        floorChanged.run();
    }

    @Override
    public void onFloorChanged(Runnable listener) {
        floorChanged = listener;
    }

    @Override
    public boolean sessionControl(Party from, SessionPacket packet) {
        if (sessionControl == null) {
            return false;
        }
        sessionControl.accept(from, packet);
        return true;
    }

    @Override
    public void onSessionControl(BiConsumer<Party, SessionPacket> listener) {
        sessionControl = listener;
    }

    @Override
    public void send(Party to, SessionPacket packet) {
        relay.send(to, packet);
    }

    @Override
    public void emergency(Party party, boolean emergency) {
        relay.emergency(party, emergency);
    }

    @Override
    public void implicitRequest(Party party) {
        relay.implicitRequest(party);
    }

    @Override
    public Ports ports(Party party) {
        PortLease lease = party == Party.CALLER ? caller : callee;
        return new Ports(
                lease.address().advertised(),
                lease.address().local(),
                lease.ports().rtp(),
                lease.ports().floor());
    }

    @Override
    public void peer(Party party, MediaPeer peer) {
        relay.peer(party, peer);
    }

    @Override
    public void ice(Party party, @Nullable IceCredentials local, @Nullable String remoteUfrag) {
        if (local == null) {
            relay.withoutIce(party);
        } else {
            relay.ice(party, local, remoteUfrag);
        }
    }

    @Override
    public void startWithoutFloorControl() {
        relay.startWithoutFloorControl();
    }

    @Override
    public void startWithFloorControl(FloorMember calling, FloorMember called, @Nullable Party firstTurn) {
        relay.startWithFloorControl(calling, called, firstTurn);
    }

    @Override
    public void startTransparent(@Nullable Long callerFloorSsrc, @Nullable Long calleeFloorSsrc) {
        relay.startTransparent(callerFloorSsrc, calleeFloorSsrc);
    }

    @Override
    public void member(Party party, FloorMember member) {
        relay.member(party, member);
    }

    @Override
    public OptionalLong lastHeardNs(Party party) {
        return relay.lastHeardNs(party);
    }

    @Override
    public void trace(Party party, String callId) {
        Ports ports = ports(party);
        taps.tapFor(callId, new InetSocketAddress(ports.address(), ports.floor()))
                .ifPresent(tap -> relay.tap(party, tap));
    }

    @Override
    public void clockRates(Map<Integer, Integer> hertz) {
        relay.clockRates(hertz);
    }

    @Override
    public Optional<Party> holder() {
        return Optional.ofNullable(relay.holder());
    }

    @Override
    public Reception reception(Party from) {
        return relay.reception(from);
    }

    @Override
    public RelayStatistics statistics() {
        return relay.statistics();
    }

    @Override
    public void closeAfterMigration() {
        closeScheduled = true;
        relay.freezeFloor();
        var unused = loop.schedule(relay::close, MIGRATION_OVERLAP.toMillis(), TimeUnit.MILLISECONDS);
    }

    @Override
    public void close() {
        if (!closeScheduled) {
            relay.close();
        }
    }
}

package org.mcptt.floor.relay;

import io.netty.buffer.Unpooled;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Ticker;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.ice.IceCredentials;
import org.mcptt.floor.packet.FloorCodec;
import org.mcptt.floor.packet.SessionPacket;
import org.mcptt.floor.server.FloorMember;
import org.mcptt.floor.server.Party;

/**
 * The media of one call. Every method is called on the owner loop, which is also where the listener is called. Nothing is
 * forwarded, and no floor message answered, until one of the start methods is called; call it when the callee has
 * answered. After {@link #close}, the methods that change something do nothing.
 */
public final class Relay implements AutoCloseable {
    /** What call control hears of the floor. */
    public interface Listener {
        /** The floor has been idle for T4. Close the relay, or be told again after another T4. */
        void inactive();

        /** A turn began, or with null, one ended and the floor is idle. Must not call back into the relay. */
        default void holderChanged(@Nullable Party holder) {}

        /** Session call control (9) has come to a transparent relay. False if nobody expects it. */
        default boolean sessionControl(Party from, SessionPacket packet) {
            return false;
        }
    }

    private final EventLoop owner;
    private final Ticker clock;
    private final RelayOptions options;
    private final Listener listener;
    private final Tally tally;
    private final Leg caller;
    private final Leg callee;
    private final Forwarder forwarder;
    private boolean closed;

    /** Takes over both legs' ports, which were acquired on {@code owner}. */
    public Relay(
            EventLoop owner,
            LegPorts caller,
            LegPorts callee,
            RelayOptions options,
            RelayCounters counters,
            Listener listener) {
        if (!owner.inEventLoop() || !caller.usableOn(owner) || !callee.usableOn(owner)) {
            throw new IllegalStateException(
                    "a relay is created on the event loop that acquired, and still holds, its ports");
        }
        this.owner = owner;
        this.clock = owner.ticker();
        this.options = options;
        this.listener = listener;
        this.tally = new Tally(counters);
        this.caller = new Leg(Party.CALLER, caller, options, tally);
        this.callee = new Leg(Party.CALLEE, callee, options, tally);
        this.forwarder = new Forwarder(this.caller, this.callee, tally, clock);
    }

    /** Gives a party's SDP, the first or a later one. An address that has not changed keeps what was learned for it. */
    public void peer(Party party, MediaPeer peer) {
        if (!open()) {
            return;
        }
        long nowNs = clock.nanoTime();
        Leg leg = forwarder.leg(party);
        leg.sends = peer.sends();
        leg.receives = peer.receives();
        if (forwarder.mode instanceof ArbitratedFloor floor) {
            floor.server.receiveOnly(party, !peer.sends());
        }
        leg.rtp.signal(usable(peer.rtp()), peer.signalledFrom(), nowNs);
        leg.rtcp.signal(usable(peer.rtcp()), peer.signalledFrom(), nowNs);
        forwarder.watchingFloorAddress(
                leg, nowNs, () -> leg.floor.signal(usable(peer.floor()), peer.signalledFrom(), nowNs));
    }

    /**
     * Answers the party's ICE checks on all three ports, from now on. {@code remoteUfrag} is null while our offer awaits
     * its answer. Calling again with other credentials is an ICE restart.
     */
    public void ice(Party party, IceCredentials local, @Nullable String remoteUfrag) {
        if (open()) {
            forwarder.leg(party).ice(local, remoteUfrag);
        }
    }

    /** The party's latest SDP has no ICE: stops answering checks, and forgets what they nominated. */
    public void withoutIce(Party party) {
        if (open()) {
            Leg leg = forwarder.leg(party);
            forwarder.watchingFloorAddress(leg, clock.nanoTime(), leg::endIce);
        }
    }

    /** Both parties may talk at once. */
    public void startWithoutFloorControl() {
        if (startable()) {
            forwarder.mode = FloorMode.NONE;
        }
    }

    /** Only the holder of the floor is heard. {@code firstTurn} is granted it at once; with null, it starts idle. */
    public void startWithFloorControl(FloorMember caller, FloorMember callee, @Nullable Party firstTurn) {
        if (startable()) {
            ArbitratedFloor floor =
                    new ArbitratedFloor(owner, forwarder::leg, options.floor(), caller, callee, listener);
            forwarder.mode = floor;
            floor.start(firstTurn, clock.nanoTime());
        }
    }

    /**
     * Another system arbitrates: media and floor messages pass both ways. Each argument is the mc_floor_ssrc that the
     * party asked for in packets sent to it, if it did.
     */
    public void startTransparent(@Nullable Long callerFloorSsrc, @Nullable Long calleeFloorSsrc) {
        if (startable()) {
            ForwardedFloor floor = new ForwardedFloor(forwarder::leg, tally, listener);
            floor.floorSsrc(Party.CALLER, callerFloorSsrc);
            floor.floorSsrc(Party.CALLEE, calleeFloorSsrc);
            forwarder.mode = floor;
        }
    }

    /** A later offer and answer changed a party's floor parameters. */
    public void member(Party party, FloorMember member) {
        if (open() && forwarder.mode instanceof ArbitratedFloor floor) {
            floor.server.member(party, member);
        } else if (forwarder.mode instanceof ForwardedFloor floor) {
            floor.floorSsrc(party, member.floorSsrc());
        }
    }

    /** Signalling put a party in the emergency state, where its requests pre-empt, or took it out. Also before start. */
    public void emergency(Party party, boolean emergency) {
        forwarder.leg(party).emergency = emergency;
        if (open() && forwarder.mode instanceof ArbitratedFloor floor) {
            floor.server.emergency(party, emergency);
        }
    }

    /** A re-INVITE asked for the floor with mc_implicit_request. */
    public void implicitRequest(Party party) {
        if (open() && forwarder.mode instanceof ArbitratedFloor floor) {
            floor.implicitRequest(party, clock.nanoTime());
        }
    }

    /** Sends session call control to a party's floor port. */
    public void send(Party to, SessionPacket packet) {
        if (open()) {
            forwarder.leg(to).floor.send(Unpooled.wrappedBuffer(FloorCodec.encode(packet)));
        }
    }

    /** Who has the floor; null if nobody has, or if this relay does not arbitrate. */
    public @Nullable Party holder() {
        return forwarder.mode instanceof ArbitratedFloor floor ? floor.server.holder() : null;
    }

    /** The time, by the loop's ticker, of the party's last valid packet on any port, keep-alives included. */
    public OptionalLong lastHeardNs(Party party) {
        return forwarder.leg(party).lastHeardNs();
    }

    /** Says who sees the party's floor messages from now on. */
    public void tap(Party party, FloorTap tap) {
        forwarder.leg(party).floor.tap = tap;
    }

    /** Gives the RTP clock rate of each speech payload type, without which jitter is not measured. */
    public void clockRates(Map<Integer, Integer> hertz) {
        caller.meter.clockRates(hertz);
        callee.meter.clockRates(hertz);
    }

    /** Also after {@link #close}. */
    public Reception reception(Party from) {
        return forwarder.leg(from).meter.reception();
    }

    /** Also after {@link #close}. */
    public RelayStatistics statistics() {
        FloorMode mode = forwarder.mode;
        return tally.statistics(mode == null ? 0 : mode.turns());
    }

    /**
     * Another relay is taking over. Until this one is closed, whoever may talk now is still heard, but no floor message is
     * sent or answered, and the listener hears nothing.
     */
    public void freezeFloor() {
        FloorMode before = forwarder.mode;
        if (open() && before != null) {
            forwarder.mode = FloorMode.frozen(before);
            before.stop();
        }
    }

    /** Stops everything and returns the ports. */
    @Override
    public void close() {
        if (open()) {
            closed = true;
            if (forwarder.mode != null) {
                forwarder.mode.stop();
            }
            long nowNs = clock.nanoTime();
            caller.close(nowNs);
            callee.close(nowNs);
        }
    }

    private boolean open() {
        if (!owner.inEventLoop()) {
            throw new IllegalStateException("a relay is used only on its own event loop");
        }
        return !closed;
    }

    private boolean startable() {
        if (open() && forwarder.mode != null) {
            throw new IllegalStateException("the relay has already started");
        }
        return !closed;
    }

    /** A wildcard would reach this host, and one of the call's own ports would pass packets round for ever. */
    private @Nullable InetSocketAddress usable(@Nullable InetSocketAddress address) {
        if (address == null || address.isUnresolved() || address.getPort() == 0) {
            return null;
        }
        InetAddress host = address.getAddress();
        boolean own = caller.ports.includes(address) || callee.ports.includes(address);
        return own || host.isAnyLocalAddress() || host.isMulticastAddress() ? null : address;
    }
}

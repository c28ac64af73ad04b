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
 * The media relay of one call. It forwards RTP and RTCP between the two legs, and runs or forwards floor control.
 *
 * <p>Call every method on the owning event loop, where the listener is called too. Nothing is forwarded and no floor
 * control message is answered until a start method is called, which should happen when the callee answers. After {@link
 * #close}, the methods that change something do nothing.
 */
public final class Relay implements AutoCloseable {
    /** Receives the floor control events that call control needs. */
    public interface Listener {
        /** The floor has been idle for T4. Unless the relay is closed, this is called again after each further T4. */
        void inactive();

        /**
         * The floor was granted to {@code holder}, or became idle if that is null. Must not call back into the relay.
         */
        default void holderChanged(@Nullable Party holder) {}

        /**
         * A transparent relay has received session call control (TS 24.380 clause 9). Returns false if it was not
         * expected.
         */
        default boolean sessionControl(Party from, SessionPacket packet) {
            return false;
        }
    }

    private final EventLoop owner;
    private final Ticker clock;
    private final RelayOptions options;
    private final Listener listener;
    private final CallCounters callCounters;
    private final Leg caller;
    private final Leg callee;
    private final Forwarder forwarder;
    private boolean closed;

    /** Takes ownership of both legs' ports, which must have been acquired on {@code owner}. */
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
        this.callCounters = new CallCounters(counters);
        this.caller = new Leg(Party.CALLER, caller, options, callCounters);
        this.callee = new Leg(Party.CALLEE, callee, options, callCounters);
        this.forwarder = new Forwarder(this.caller, this.callee, callCounters, clock);
    }

    /** Applies a party's first or later SDP. If an address is unchanged, what was learned for it is kept. */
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

    /**
     * Turns ICE off for a party whose latest SDP has none: stops answering checks and forgets the nominated addresses.
     */
    public void withoutIce(Party party) {
        if (open()) {
            Leg leg = forwarder.leg(party);
            forwarder.watchingFloorAddress(leg, clock.nanoTime(), leg::endIce);
        }
    }

    /** Starts relaying without floor control, so both parties may talk at once. */
    public void startWithoutFloorControl() {
        if (startable()) {
            forwarder.mode = FloorMode.NONE;
        }
    }

    /**
     * Starts relaying with floor control, so only the holder of the floor is heard. {@code firstTurn} is granted the
     * floor at once; if it is null, the floor starts idle.
     */
    public void startWithFloorControl(FloorMember caller, FloorMember callee, @Nullable Party firstTurn) {
        if (startable()) {
            ArbitratedFloor floor =
                    new ArbitratedFloor(owner, forwarder::leg, options.floor(), caller, callee, listener);
            forwarder.mode = floor;
            floor.start(firstTurn, clock.nanoTime());
        }
    }

    /**
     * Starts relaying for a call whose floor control server is in another system: media and floor control messages pass
     * both ways. Each argument is the mc_floor_ssrc that the party wants in packets sent to it, or null.
     */
    public void startTransparent(@Nullable Long callerFloorSsrc, @Nullable Long calleeFloorSsrc) {
        if (startable()) {
            ForwardedFloor floor = new ForwardedFloor(forwarder::leg, callCounters, listener);
            floor.floorSsrc(Party.CALLER, callerFloorSsrc);
            floor.floorSsrc(Party.CALLEE, calleeFloorSsrc);
            forwarder.mode = floor;
        }
    }

    /** Applies a party's floor control parameters from a later offer and answer. */
    public void member(Party party, FloorMember member) {
        if (open() && forwarder.mode instanceof ArbitratedFloor floor) {
            floor.server.member(party, member);
        } else if (forwarder.mode instanceof ForwardedFloor floor) {
            floor.floorSsrc(party, member.floorSsrc());
        }
    }

    /**
     * Sets whether a party is in the emergency state, in which its requests pre-empt. It may be called before the
     * start.
     */
    public void emergency(Party party, boolean emergency) {
        forwarder.leg(party).emergency = emergency;
        if (open() && forwarder.mode instanceof ArbitratedFloor floor) {
            floor.server.emergency(party, emergency);
        }
    }

    /** Handles the implicit floor request of a re-INVITE (mc_implicit_request). */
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

    /** Returns the party that has the floor, or null if nobody has it or this relay does not arbitrate. */
    public @Nullable Party holder() {
        return forwarder.mode instanceof ArbitratedFloor floor ? floor.server.holder() : null;
    }

    /** Returns when the party's last valid packet or keep-alive arrived on any port, by the event loop's ticker. */
    public OptionalLong lastHeardNs(Party party) {
        return forwarder.leg(party).lastHeardNs();
    }

    /** Sets the observer of the party's floor control messages. */
    public void tap(Party party, FloorTap tap) {
        forwarder.leg(party).floor.tap = tap;
    }

    /** Sets the RTP clock rate of each speech payload type. Jitter is not measured without it. */
    public void clockRates(Map<Integer, Integer> hertz) {
        caller.meter.clockRates(hertz);
        callee.meter.clockRates(hertz);
    }

    /** Returns the loss and jitter of a party's speech. It still works after {@link #close}. */
    public Reception reception(Party from) {
        return forwarder.leg(from).meter.reception();
    }

    /** Returns the call's packet counts. It still works after {@link #close}. */
    public RelayStatistics statistics() {
        FloorMode mode = forwarder.mode;
        return callCounters.statistics(mode == null ? 0 : mode.turns());
    }

    /**
     * Stops floor control while another relay takes the call over. Until this relay is closed, whoever may talk now is
     * still heard, but no floor control message is sent or answered and the listener is not called.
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

    /**
     * Returns null for an address that must not be sent to. A wildcard would reach this host, and one of the call's own
     * ports would create a forwarding loop.
     */
    private @Nullable InetSocketAddress usable(@Nullable InetSocketAddress address) {
        if (address == null || address.isUnresolved() || address.getPort() == 0) {
            return null;
        }
        InetAddress host = address.getAddress();
        boolean own = caller.ports.includes(address) || callee.ports.includes(address);
        return own || host.isAnyLocalAddress() || host.isMulticastAddress() ? null : address;
    }
}

package org.mcptt.floor.relay;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.util.concurrent.Ticker;
import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.BadPacketException;
import org.mcptt.floor.packet.ControlPacket;
import org.mcptt.floor.packet.FloorCodec;
import org.mcptt.floor.server.Party;

/**
 * The relay's fast path. For each datagram of a call, it checks that the packet is valid, comes from the right party
 * and is allowed to pass, and then forwards it.
 */
final class Forwarder {
    private final Leg caller;
    private final Leg callee;
    private final CallCounters callCounters;
    private final Ticker clock;

    /** The mode is null until the relay starts. */
    @Nullable
    FloorMode mode;

    Forwarder(Leg caller, Leg callee, CallCounters callCounters, Ticker clock) {
        this.caller = caller;
        this.callee = callee;
        this.callCounters = callCounters;
        this.clock = clock;
        for (Leg leg : List.of(caller, callee)) {
            leg.rtp.listen((content, source) -> audio(leg, leg.rtp, true, content, source));
            leg.rtcp.listen((content, source) -> audio(leg, leg.rtcp, false, content, source));
            leg.floor.listen((content, source) -> floor(leg, content, source));
        }
    }

    Leg leg(Party party) {
        return party == Party.CALLER ? caller : callee;
    }

    /** Runs a step that may change a party's floor control address, and resends the floor state if it did. */
    void watchingFloorAddress(Leg leg, long nowNs, Runnable step) {
        InetSocketAddress before = leg.floor.peer.destination();
        step.run();
        noteMove(leg, before);
        if (mode != null) {
            mode.resendState(nowNs);
        }
    }

    private void noteMove(Leg leg, @Nullable InetSocketAddress before) {
        InetSocketAddress after = leg.floor.peer.destination();
        if (mode != null && after != null && !after.equals(before)) {
            mode.addressChanged(leg.party);
        }
    }

    private void audio(Leg from, MediaChannel channel, boolean rtpPort, ByteBuf content, InetSocketAddress source) {
        long nowNs = clock.nanoTime();
        PacketKind kind = PacketKind.of(content);
        if (kind == PacketKind.STUN) {
            from.stun(channel, content, source, nowNs);
        } else if (kind == PacketKind.INVALID || kind == PacketKind.FLOOR || (kind == PacketKind.SPEECH && !rtpPort)) {
            callCounters.dropped(DropCause.MALFORMED);
        } else if (from.admit(channel, source, kind, content, nowNs) && kind != PacketKind.EMPTY) {
            if (mode == null) {
                callCounters.dropped(DropCause.NOT_STARTED);
            } else if (kind == PacketKind.RTCP) {
                // RTCP is forwarded regardless of the floor, because the listener reports on the talker's stream.
                if (leg(from.party.other()).rtcp.send(content.retain())) {
                    callCounters.relayed();
                }
            } else if (rtpPort) {
                rtp(mode, from, kind == PacketKind.SPEECH, content, nowNs);
            }
        }
    }

    private void rtp(FloorMode floor, Leg from, boolean speech, ByteBuf content, long nowNs) {
        Leg to = leg(from.party.other());
        if (speech) {
            from.meter.arrived(content, nowNs);
        } else {
            from.meter.keepAliveArrived(content);
        }
        if (!speech && !(from.sends && to.receives && floor.maySend(from.party))) {
            return;
        }
        int ssrc = KnownSsrcs.ssrcOf(PacketKind.SPEECH, content);
        if (!from.sends) {
            callCounters.dropped(DropCause.DIRECTION);
        } else if (speech && !floor.speech(from.party, ssrc, nowNs)) {
            callCounters.dropped(DropCause.NO_FLOOR);
        } else if (!to.receives) {
            callCounters.dropped(DropCause.DIRECTION);
        } else if (to.rtp.send(content.retain())) {
            if (speech) {
                callCounters.relayedRtp(from.party);
            } else {
                callCounters.relayed();
            }
        }
    }

    private void floor(Leg from, ByteBuf content, InetSocketAddress source) {
        long nowNs = clock.nanoTime();
        PacketKind kind = PacketKind.of(content);
        switch (kind) {
            case STUN -> watchingFloorAddress(from, nowNs, () -> from.stun(from.floor, content, source, nowNs));
            case EMPTY, EMPTY_RTP, RTCP ->
                watchingFloorAddress(from, nowNs, () -> from.admit(from.floor, source, kind, content, nowNs));
            case FLOOR -> floorMessages(from, content, source, nowNs);
            case SPEECH, INVALID -> callCounters.dropped(DropCause.MALFORMED);
        }
    }

    private void floorMessages(Leg from, ByteBuf content, InetSocketAddress source, long nowNs) {
        byte[] datagram = ByteBufUtil.getBytes(content);
        List<ControlPacket> packets;
        try {
            packets = FloorCodec.decode(datagram);
        } catch (BadPacketException bad) {
            if (!bad.wellFormed()) {
                callCounters.dropped(DropCause.MALFORMED);
                return;
            }
            packets = List.of();
        }
        InetSocketAddress before = from.floor.peer.destination();
        if (!from.admit(from.floor, source, PacketKind.FLOOR, content, nowNs)) {
            return;
        }
        if (from.floor.tap != null) {
            from.floor.tap.passed(false, source, datagram);
        }
        FloorMode floor = mode;
        if (floor == null) {
            callCounters.dropped(DropCause.NOT_STARTED);
            return;
        }
        if (floor.maySend(from.party)) {
            // Read waiting RTP first. If this thread was delayed, a Floor Release would otherwise overtake the end of
            // the talk burst.
            from.ports.sockets.rtp.udp.catchUp();
        }
        // Handle the packet before resending the floor state, because the answer often carries that state.
        noteMove(from, before);
        if (!floor.receive(from.party, datagram, packets, nowNs)) {
            callCounters.dropped(DropCause.UNEXPECTED);
        }
        floor.resendState(nowNs);
    }
}

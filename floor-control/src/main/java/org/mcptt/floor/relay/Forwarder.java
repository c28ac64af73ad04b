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

/** The path of every datagram of a call: is it valid, is it the party's, may it pass. */
final class Forwarder {
    private final Leg caller;
    private final Leg callee;
    private final Tally tally;
    private final Ticker clock;

    /** Null until the relay starts. */
    @Nullable
    FloorMode mode;

    Forwarder(Leg caller, Leg callee, Tally tally, Ticker clock) {
        this.caller = caller;
        this.callee = callee;
        this.tally = tally;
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

    /** Runs a step that may change a party's floor address, and tells it who has the floor if that happened. */
    void watchingFloorAddress(Leg leg, long nowNs, Runnable step) {
        InetSocketAddress before = leg.floor.peer.destination();
        step.run();
        noteMove(leg, before);
        if (mode != null) {
            mode.catchUp(nowNs);
        }
    }

    private void noteMove(Leg leg, @Nullable InetSocketAddress before) {
        InetSocketAddress after = leg.floor.peer.destination();
        if (mode != null && after != null && !after.equals(before)) {
            mode.moved(leg.party);
        }
    }

    private void audio(Leg from, Link link, boolean rtpPort, ByteBuf content, InetSocketAddress source) {
        long nowNs = clock.nanoTime();
        PacketKind kind = PacketKind.of(content);
        if (kind == PacketKind.STUN) {
            from.stun(link, content, source, nowNs);
        } else if (kind == PacketKind.INVALID || kind == PacketKind.FLOOR || (kind == PacketKind.SPEECH && !rtpPort)) {
            tally.dropped(DropCause.MALFORMED);
        } else if (from.admit(link, source, nowNs) && kind != PacketKind.EMPTY) {
            if (mode == null) {
                tally.dropped(DropCause.NOT_STARTED);
            } else if (kind == PacketKind.RTCP) {
                // Reports pass whoever has the floor: the listener's are about the talker's stream.
                if (leg(from.party.other()).rtcp.send(content.retain())) {
                    tally.relayed();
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
        }
        if (!speech && !(from.sends && to.receives && floor.maySend(from.party))) {
            return;
        }
        if (!from.sends) {
            tally.dropped(DropCause.DIRECTION);
        } else if (speech && !floor.speech(from.party, nowNs)) {
            tally.dropped(DropCause.NO_FLOOR);
        } else if (!to.receives) {
            tally.dropped(DropCause.DIRECTION);
        } else if (to.rtp.send(content.retain())) {
            if (speech) {
                tally.relayedRtp(from.party);
            } else {
                tally.relayed();
            }
        }
    }

    private void floor(Leg from, ByteBuf content, InetSocketAddress source) {
        long nowNs = clock.nanoTime();
        switch (PacketKind.of(content)) {
            case STUN -> watchingFloorAddress(from, nowNs, () -> from.stun(from.floor, content, source, nowNs));
            case EMPTY, EMPTY_RTP, RTCP ->
                watchingFloorAddress(from, nowNs, () -> from.admit(from.floor, source, nowNs));
            case FLOOR -> floorMessages(from, ByteBufUtil.getBytes(content), source, nowNs);
            case SPEECH, INVALID -> tally.dropped(DropCause.MALFORMED);
        }
    }

    private void floorMessages(Leg from, byte[] datagram, InetSocketAddress source, long nowNs) {
        List<ControlPacket> packets;
        try {
            packets = FloorCodec.decode(datagram);
        } catch (BadPacketException bad) {
            if (!bad.wellFormed()) {
                tally.dropped(DropCause.MALFORMED);
                return;
            }
            packets = List.of();
        }
        InetSocketAddress before = from.floor.peer.destination();
        if (!from.admit(from.floor, source, nowNs)) {
            return;
        }
        if (from.floor.tap != null) {
            from.floor.tap.passed(false, source, datagram);
        }
        FloorMode floor = mode;
        if (floor == null) {
            tally.dropped(DropCause.NOT_STARTED);
            return;
        }
        if (floor.maySend(from.party)) {
            // After a pause of ours, a Floor Release would overtake the last words.
            from.ports.sockets.rtp.udp.catchUp();
        }
        // The answer to the packet comes first, and often says who has the floor.
        noteMove(from, before);
        if (!floor.receive(from.party, datagram, packets, nowNs)) {
            tally.dropped(DropCause.UNEXPECTED);
        }
        floor.catchUp(nowNs);
    }
}

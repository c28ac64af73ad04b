package org.mcptt.floor.relay;

import io.netty.buffer.Unpooled;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.ControlPacket;
import org.mcptt.floor.packet.FloorCodec;
import org.mcptt.floor.packet.FloorMessageType;
import org.mcptt.floor.packet.FloorPacket;
import org.mcptt.floor.packet.SessionPacket;
import org.mcptt.floor.server.Party;

/**
 * The floor mode of a participating function (TS 24.380 6.4.2). It forwards floor control messages in both directions,
 * and leaves arbitration and acknowledgements to the two ends.
 */
final class ForwardedFloor implements FloorMode {
    private final Function<Party, Leg> legs;
    private final CallCounters callCounters;
    private final Relay.Listener listener;
    private final Map<Party, Long> floorSsrc = new EnumMap<>(Party.class);
    /** The last datagram that told each party who has the floor. */
    private final Map<Party, byte[]> lastState = new EnumMap<>(Party.class);

    private final Set<Party> needsState = EnumSet.noneOf(Party.class);
    private @Nullable FloorMessageType state;
    private int turns;

    ForwardedFloor(Function<Party, Leg> legs, CallCounters callCounters, Relay.Listener listener) {
        this.listener = listener;
        this.legs = legs;
        this.callCounters = callCounters;
    }

    void floorSsrc(Party party, @Nullable Long ssrc) {
        if (ssrc == null) {
            floorSsrc.remove(party);
        } else {
            floorSsrc.put(party, ssrc);
        }
    }

    @Override
    public boolean receive(Party from, byte[] datagram, List<ControlPacket> packets, long nowNs) {
        // Session call control runs between a client and its own participating function, so it is not forwarded.
        for (ControlPacket packet : packets) {
            if (packet instanceof SessionPacket session) {
                return listener.sessionControl(from, session);
            }
        }
        Party to = from.other();
        for (ControlPacket packet : packets) {
            trackState(to, ((FloorPacket) packet).message().type(), datagram);
        }
        if (send(to, datagram)) {
            callCounters.relayed();
        }
        return true;
    }

    @Override
    public void addressChanged(Party party) {
        needsState.add(party);
    }

    @Override
    public void resendState(long nowNs) {
        for (Party party : needsState) {
            byte[] datagram = lastState.get(party);
            if (datagram != null) {
                send(party, datagram);
            }
        }
        needsState.clear();
    }

    @Override
    public int turns() {
        return turns;
    }

    private void trackState(Party to, FloorMessageType type, byte[] datagram) {
        switch (type) {
            case GRANTED, TAKEN, IDLE -> {
                if (type != state && type != FloorMessageType.IDLE) {
                    turns++;
                }
                state = type;
                lastState.put(to, datagram);
            }
            case REVOKE -> lastState.remove(to);
            // The server is about to answer this message, and a resent older state would be mistaken for that answer.
            case REQUEST, RELEASE -> needsState.remove(to.other());
            default -> {}
        }
    }

    private boolean send(Party to, byte[] datagram) {
        Long ssrc = floorSsrc.get(to);
        return legs.apply(to)
                .floor
                .send(Unpooled.wrappedBuffer(ssrc == null ? datagram : FloorCodec.withSsrc(datagram, ssrc)));
    }
}

package org.mcptt.floor.relay;

import io.netty.buffer.Unpooled;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.ScheduledFuture;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.ControlPacket;
import org.mcptt.floor.packet.FloorCodec;
import org.mcptt.floor.packet.FloorMessageType;
import org.mcptt.floor.packet.FloorPacket;
import org.mcptt.floor.server.FloorControlServer;
import org.mcptt.floor.server.FloorMember;
import org.mcptt.floor.server.FloorPolicy;
import org.mcptt.floor.server.Party;
import org.mcptt.floor.timer.Deadlines;

/**
 * The floor mode of the controlling function. It runs a {@link FloorControlServer} on the call's event loop, with one
 * scheduled task for all the server's timers.
 */
final class ArbitratedFloor implements FloorMode, FloorControlServer.Output {
    private final EventLoop owner;
    private final Function<Party, Leg> legs;
    private final Relay.Listener listener;
    private final Set<Party> needsState = EnumSet.noneOf(Party.class);
    private @Nullable ScheduledFuture<?> timer;
    private long timerDueNs = Deadlines.NEVER;

    final FloorControlServer server;

    ArbitratedFloor(
            EventLoop owner,
            Function<Party, Leg> legs,
            FloorPolicy policy,
            FloorMember caller,
            FloorMember callee,
            Relay.Listener listener) {
        this.owner = owner;
        this.legs = legs;
        this.listener = listener;
        this.server = new FloorControlServer(
                policy, caller, callee, ThreadLocalRandom.current().nextLong(1, 1L << 32), this);
    }

    void start(@Nullable Party firstTurn, long nowNs) {
        for (Party party : Party.values()) {
            server.receiveOnly(party, !legs.apply(party).sends);
            server.emergency(party, legs.apply(party).emergency);
            expectAudioSsrc(party);
        }
        server.start(firstTurn, nowNs);
        schedule(nowNs);
    }

    void implicitRequest(Party from, long nowNs) {
        expectAudioSsrc(from);
        server.implicitRequest(from, nowNs);
        schedule(nowNs);
    }

    @Override
    public boolean speech(Party from, int ssrc, long nowNs) {
        boolean forward = server.media(from, Integer.toUnsignedLong(ssrc), nowNs);
        schedule(nowNs);
        return forward;
    }

    @Override
    public boolean maySend(Party from) {
        return server.holder() == from;
    }

    @Override
    public boolean receive(Party from, byte[] datagram, List<ControlPacket> packets, long nowNs) {
        expectAudioSsrc(from);
        boolean used = false;
        for (ControlPacket packet : packets) {
            if (packet instanceof FloorPacket floorPacket) {
                used |= server.receive(from, floorPacket, nowNs);
            }
        }
        schedule(nowNs);
        return used;
    }

    @Override
    public void addressChanged(Party party) {
        needsState.add(party);
    }

    @Override
    public void resendState(long nowNs) {
        for (Party party : Party.values()) {
            if (needsState.remove(party)) {
                server.repeatState(party, nowNs);
            }
        }
        schedule(nowNs);
    }

    @Override
    public int turns() {
        return server.turns();
    }

    @Override
    public void stop() {
        server.stop();
        cancelTimer();
    }

    @Override
    public void send(Party to, FloorPacket packet) {
        FloorMessageType type = packet.message().type();
        if (type == FloorMessageType.GRANTED || type == FloorMessageType.TAKEN || type == FloorMessageType.IDLE) {
            needsState.remove(to);
        }
        legs.apply(to).floor.send(Unpooled.wrappedBuffer(FloorCodec.encode(packet)));
    }

    @Override
    public void inactive() {
        listener.inactive();
    }

    @Override
    public void holderChanged(@Nullable Party holder) {
        listener.holderChanged(holder);
    }

    /** Passes on the SSRC of RTP that the server has not seen: keep-alives, and speech from before the start. */
    private void expectAudioSsrc(Party party) {
        server.expectAudioSsrc(
                party, Integer.toUnsignedLong(legs.apply(party).ssrcs.audio()));
    }

    /**
     * Reschedules the task only for an earlier deadline. Every RTP packet restarts T1, and it is cheaper to let the
     * task wake early and schedule itself again.
     */
    private void schedule(long nowNs) {
        long dueNs = server.nextDeadlineNs();
        if (dueNs < timerDueNs) {
            cancelTimer();
            timerDueNs = dueNs;
            timer = owner.schedule(this::wake, dueNs - nowNs, TimeUnit.NANOSECONDS);
        }
    }

    private void wake() {
        timer = null;
        timerDueNs = Deadlines.NEVER;
        long nowNs = owner.ticker().nanoTime();
        try {
            server.advance(nowNs);
        } finally {
            schedule(nowNs);
        }
    }

    private void cancelTimer() {
        if (timer != null) {
            timer.cancel(false);
            timer = null;
        }
        timerDueNs = Deadlines.NEVER;
    }
}

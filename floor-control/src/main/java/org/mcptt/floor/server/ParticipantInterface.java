package org.mcptt.floor.server;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.FloorMessage;
import org.mcptt.floor.packet.FloorMessage.FloorAck;
import org.mcptt.floor.packet.FloorMessage.FloorRevoke;
import org.mcptt.floor.packet.FloorPacket;
import org.mcptt.floor.packet.TrackInfo;
import org.mcptt.floor.timer.Deadlines;

/** The server's interface towards one participant (6.3.5): what it negotiated, and what is being repeated to it. */
final class ParticipantInterface {
    private enum Timer {
        T8,
        ACK
    }

    private final FloorPolicy policy;
    private final long serverSsrc;
    private final Consumer<FloorPacket> out;
    private final Deadlines<Timer> timers = new Deadlines<>(Timer.class);

    FloorMember member;
    boolean receiveOnly;
    boolean emergency;
    /** The Floor Indicator of the call. */
    int indicator;
    /** Whether its last act was to release the floor. */
    boolean released;
    /** Until then, its RTP is the end of a turn that it had, and no offence. */
    long tailEndNs = Long.MIN_VALUE;

    private int revokeCause;
    private int revokesSent;
    private @Nullable FloorPacket unacknowledged;
    private int timesSent;

    ParticipantInterface(FloorMember member, FloorPolicy policy, long serverSsrc, Consumer<FloorPacket> out) {
        this.member = member;
        this.policy = policy;
        this.serverSsrc = serverSsrc;
        this.out = out;
    }

    void send(FloorMessage message, @Nullable TrackInfo track, long nowNs) {
        boolean ack = policy.requestAcks() && message.type().acknowledgeable();
        FloorPacket packet = new FloorPacket(headerSsrc(), ack, message, indicator, track, null);
        // Whatever was waiting for an Ack is out of date now.
        stopAwaitingAck();
        if (ack) {
            unacknowledged = packet;
            timesSent = 0;
            sendUnacknowledged(nowNs);
        } else {
            out.accept(packet);
        }
    }

    void acknowledge(FloorPacket received) {
        FloorAck ack = new FloorAck(
                FloorAck.FROM_CONTROLLING_FUNCTION, received.message().type().subtype());
        out.accept(new FloorPacket(headerSsrc(), ack).withTrackInfo(received.trackInfo()));
    }

    void acknowledged(int subtype) {
        if (unacknowledged != null && unacknowledged.message().type().subtype() == subtype) {
            stopAwaitingAck();
        }
    }

    void revoke(int cause, long nowNs) {
        revokeCause = cause;
        revokesSent = 0;
        sendRevoke(nowNs);
    }

    boolean revoking() {
        return timers.running(Timer.T8);
    }

    void stopRevoking() {
        timers.stop(Timer.T8);
    }

    long nextDeadlineNs() {
        return timers.nextNs();
    }

    void expireNext(long nowNs) {
        if (timers.takeNext() == Timer.ACK) {
            sendUnacknowledged(nowNs);
        } else if (revokesSent < policy.timers().revokeLimit()) {
            sendRevoke(nowNs);
        } else {
            released = false;
        }
    }

    void stop() {
        timers.stopAll();
    }

    private void sendRevoke(long nowNs) {
        revokesSent++;
        timers.start(Timer.T8, nowNs, policy.timers().revokeRepeat());
        send(new FloorRevoke(revokeCause), null, nowNs);
    }

    private void sendUnacknowledged(long nowNs) {
        if (++timesSent < policy.timers().grantLimit()) {
            timers.start(Timer.ACK, nowNs, policy.timers().grantRepeat());
        }
        out.accept(requireNonNull(unacknowledged));
    }

    private void stopAwaitingAck() {
        unacknowledged = null;
        timers.stop(Timer.ACK);
    }

    private long headerSsrc() {
        return requireNonNullElse(member.floorSsrc(), serverSsrc);
    }
}

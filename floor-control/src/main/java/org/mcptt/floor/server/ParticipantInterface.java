package org.mcptt.floor.server;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.FloorMessage;
import org.mcptt.floor.packet.FloorMessage.FloorAck;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionInfo;
import org.mcptt.floor.packet.FloorMessage.FloorRevoke;
import org.mcptt.floor.packet.FloorMessageType;
import org.mcptt.floor.packet.FloorPacket;
import org.mcptt.floor.packet.TrackInfo;
import org.mcptt.floor.timer.Deadlines;

/**
 * The server's state machine towards one floor participant (TS 24.380 6.3.5). It handles that participant's messages and
 * RTP, passes decisions about the floor to {@link GeneralFloorControl}, and sends and retransmits the server's messages.
 */
final class ParticipantInterface {
    /** The states of 6.3.5. */
    private enum State {
        /** 'Start-stop' (6.3.5.2): the callee has not answered yet. */
        START_STOP,
        /** 'U: not permitted and Floor Idle' (6.3.5.3): nobody has the floor. */
        NOT_PERMITTED_AND_FLOOR_IDLE,
        /** 'U: not permitted and Floor Taken' (6.3.5.4): the other participant has the floor. */
        NOT_PERMITTED_AND_FLOOR_TAKEN,
        /** 'U: permitted' (6.3.5.5): this participant has the floor. */
        PERMITTED,
        /** 'U: pending Floor Revoke' (6.3.5.6): this participant still has the floor, but was told to stop. */
        PENDING_FLOOR_REVOKE,
        /** 'U: not permitted but sends media' (6.3.5.7): this participant talked without the floor, and was told to stop. */
        NOT_PERMITTED_BUT_SENDS_MEDIA,
        /** 'Releasing' (6.3.5.9): the call has been released. */
        RELEASING
    }

    private enum Timer {
        /** Retransmits Floor Revoke. */
        T8,
        /** Retransmits a message that asked for a Floor Ack. */
        ACK
    }

    private final GeneralFloorControl general;
    private final Party party;
    private final FloorPolicy policy;
    private final long serverSsrc;
    private final FloorControlServer.Output out;
    private final Deadlines<Timer> timers = new Deadlines<>(Timer.class);

    final AudioSsrc audioSsrc;
    FloorMember member;
    boolean receiveOnly;
    boolean emergency;
    /** The Floor Indicator to put in each message. */
    int indicator;

    private State state = State.START_STOP;
    /** True if the participant ended the latest talk burst with Floor Release, and has not been revoked since. */
    private boolean released;
    /** Until this time, the participant's RTP counts as late packets of its last talk burst, and causes no Floor Revoke. */
    private long tailEndNs = Long.MIN_VALUE;

    private int revokeCause;
    private int revokesSent;
    private @Nullable FloorPacket unacknowledged;
    private int timesSent;

    ParticipantInterface(
            GeneralFloorControl general,
            Party party,
            FloorMember member,
            FloorPolicy policy,
            long serverSsrc,
            FloorControlServer.Output out) {
        this.general = general;
        this.party = party;
        this.member = member;
        this.policy = policy;
        this.serverSsrc = serverSsrc;
        // The allocated SSRC is not 0, and differs from the server's and from the other participant's.
        long allocated = Math.floorMod(serverSsrc + (party == Party.CALLER ? 0 : 1), 0xffff_ffffL) + 1;
        this.audioSsrc = new AudioSsrc(allocated, member.audioSsrc());
        this.out = out;
    }

    /** Handles the participant's Floor Request, or its implicit floor request. */
    void onFloorRequest(PendingRequest request, long nowNs) {
        switch (state) {
            // General floor control grants, queues or denies it (6.3.5.3, 6.3.5.4.4).
            case NOT_PERMITTED_AND_FLOOR_IDLE, NOT_PERMITTED_AND_FLOOR_TAKEN -> general.onFloorRequest(request, nowNs);
            // A client that requests the floor has stopped sending, even if its Floor Release was lost.
            case NOT_PERMITTED_BUT_SENDS_MEDIA -> {
                enterNotPermitted();
                general.onFloorRequest(request, nowNs);
            }
            // The holder retransmits its request because it missed the grant (6.3.5.5).
            case PERMITTED -> general.sendFloorGranted(nowNs);
            case PENDING_FLOOR_REVOKE, START_STOP, RELEASING -> {}
        }
    }

    /** Handles the participant's Floor Release. */
    void onFloorRelease(FloorPacket release, long nowNs) {
        if (release.ackRequired()) {
            sendAck(release);
        }
        switch (state) {
            // The holder gives up the floor (6.3.5.5, 6.3.5.6).
            case PERMITTED, PENDING_FLOOR_REVOKE -> {
                released = true;
                general.endTalkBurst(nowNs);
            }
            // Any queued request is withdrawn, and the floor state is sent again (6.3.5.3, 6.3.5.4, 6.3.5.7.4).
            case NOT_PERMITTED_AND_FLOOR_IDLE, NOT_PERMITTED_AND_FLOOR_TAKEN, NOT_PERMITTED_BUT_SENDS_MEDIA -> {
                enterNotPermitted();
                general.dequeue(party);
                general.sendFloorState(party, release.trackInfo(), nowNs);
            }
            case START_STOP, RELEASING -> {}
        }
    }

    /** Answers a Floor Queue Position Request (6.3.5.4). Returns false unless the other participant has the floor. */
    boolean onQueuePositionRequest(@Nullable TrackInfo track, long nowNs) {
        if (general.holder() != party.other()) {
            return false;
        }
        PendingRequest request = general.queuedRequest(party);
        send(
                request == null
                        ? new FloorQueuePositionInfo(FloorQueuePositionInfo.NOT_QUEUED, 0)
                        : new FloorQueuePositionInfo(1, request.priority()),
                track,
                nowNs);
        return true;
    }

    /** Stops retransmitting the message that has this subtype. */
    void onFloorAck(int subtype) {
        if (unacknowledged != null && unacknowledged.message().type().subtype() == subtype) {
            stopAwaitingAck();
        }
    }

    /** Handles an RTP packet with a payload, and returns whether to forward it. It must not allocate for the holder. */
    boolean onMedia(long nowNs) {
        return switch (state) {
            // The holder is heard (6.3.5.5, 6.3.5.6). Its speech also shows that Floor Granted has arrived.
            case PERMITTED, PENDING_FLOOR_REVOKE -> {
                onFloorAck(FloorMessageType.GRANTED.subtype());
                general.onHolderMedia(nowNs);
                yield true;
            }
            case NOT_PERMITTED_AND_FLOOR_IDLE, NOT_PERMITTED_AND_FLOOR_TAKEN -> onMediaWithoutPermission(nowNs);
            case NOT_PERMITTED_BUT_SENDS_MEDIA, START_STOP, RELEASING -> false;
        };
    }

    /**
     * RTP without permission is dropped. It causes a Floor Revoke if the floor is taken (6.3.5.4.6), or if the floor is
     * idle because this participant released it (6.3.5.3.8).
     */
    private boolean onMediaWithoutPermission(long nowNs) {
        boolean idle = state == State.NOT_PERMITTED_AND_FLOOR_IDLE;
        if (nowNs < tailEndNs) {
            // Floor Release uses another port and may overtake the last RTP packets, so these are still forwarded.
            return idle && released;
        }
        if (!idle || released) {
            state = State.NOT_PERMITTED_BUT_SENDS_MEDIA;
            released = false;
            startRevoking(FloorRevoke.NO_PERMISSION, nowNs);
        }
        return false;
    }

    /** Enters 'U: permitted' (6.3.5.5), because general floor control has granted this participant the floor. */
    void onFloorGranted() {
        state = State.PERMITTED;
        released = false;
        timers.stop(Timer.T8);
    }

    /** Enters 'U: not permitted and Floor Taken' (6.3.5.4), unless Floor Revoke is still being retransmitted. */
    void onFloorTaken() {
        // Late RTP of this participant's last talk burst is never forwarded again, however short the new burst is.
        released = false;
        if (state != State.NOT_PERMITTED_BUT_SENDS_MEDIA) {
            enterNotPermitted();
        }
    }

    /** Enters 'U: not permitted and Floor Idle' (6.3.5.3), unless Floor Revoke is still being retransmitted. */
    void onFloorIdle() {
        if (state != State.NOT_PERMITTED_BUT_SENDS_MEDIA) {
            enterNotPermitted();
        }
    }

    /** Enters 'U: pending Floor Revoke' (6.3.5.6.2) and sends Floor Revoke. */
    void onFloorRevoked(int cause, long nowNs) {
        state = State.PENDING_FLOOR_REVOKE;
        startRevoking(cause, nowNs);
    }

    /** Starts the period in which late RTP of the talk burst that has just ended is tolerated. */
    void onTalkBurstEnded(long nowNs) {
        tailEndNs = nowNs + policy.timers().tail().toNanos();
    }

    /** Enters 'Releasing' from any state (6.3.5.8.2). */
    void onCallReleased() {
        state = State.RELEASING;
        timers.stopAll();
    }

    /** Stops any Floor Revoke, and enters the "not permitted" state that matches the state of the floor. */
    private void enterNotPermitted() {
        timers.stop(Timer.T8);
        state = general.state() == GeneralFloorControl.State.FLOOR_IDLE
                ? State.NOT_PERMITTED_AND_FLOOR_IDLE
                : State.NOT_PERMITTED_AND_FLOOR_TAKEN;
    }

    long nextDeadlineNs() {
        return timers.nextNs();
    }

    /** Handles the timer that expires first. T8 retransmits Floor Revoke up to its limit (6.3.5.6.3, 6.3.5.7.2). */
    void expireNext(long nowNs) {
        if (timers.takeNext() == Timer.ACK) {
            sendUnacknowledged(nowNs);
        } else if (revokesSent < policy.timers().revokeLimit()) {
            sendRevoke(nowNs);
        } else if (state == State.NOT_PERMITTED_BUT_SENDS_MEDIA) {
            // The standard recommends dropping such a client. We keep it in the call.
            enterNotPermitted();
        }
    }

    void send(FloorMessage message, @Nullable TrackInfo track, long nowNs) {
        boolean ack = policy.requestAcks() && message.type().acknowledgeable();
        FloorPacket packet = new FloorPacket(headerSsrc(), ack, message, indicator, track, null);
        // This message supersedes any that is still waiting for a Floor Ack.
        stopAwaitingAck();
        if (ack) {
            unacknowledged = packet;
            timesSent = 0;
            sendUnacknowledged(nowNs);
        } else {
            out.send(party, packet);
        }
    }

    private void sendAck(FloorPacket received) {
        FloorAck ack = new FloorAck(
                FloorAck.FROM_CONTROLLING_FUNCTION, received.message().type().subtype());
        out.send(party, new FloorPacket(headerSsrc(), ack).withTrackInfo(received.trackInfo()));
    }

    private void startRevoking(int cause, long nowNs) {
        revokeCause = cause;
        revokesSent = 0;
        sendRevoke(nowNs);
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
        out.send(party, requireNonNull(unacknowledged));
    }

    private void stopAwaitingAck() {
        unacknowledged = null;
        timers.stop(Timer.ACK);
    }

    private long headerSsrc() {
        return requireNonNullElse(member.floorSsrc(), serverSsrc);
    }
}

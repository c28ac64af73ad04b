package org.mcptt.floor.server;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.FloorMessage.FloorDeny;
import org.mcptt.floor.packet.FloorMessage.FloorIdle;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionInfo;
import org.mcptt.floor.packet.FloorMessage.FloorRevoke;
import org.mcptt.floor.packet.TrackInfo;
import org.mcptt.floor.timer.Deadlines;

/**
 * The general floor control state machine of one call (TS 24.380 6.3.4), which arbitrates between the two participants.
 * {@link #onFloorRequest} decides each floor request, and {@link #grantFloor} grants it. With two participants, the queue
 * holds at most one request.
 */
final class GeneralFloorControl {
    /** The states of 6.3.4. */
    enum State {
        /** 'Start-stop' (6.3.4.2): the callee has not answered yet. */
        START_STOP,
        /** 'G: Floor Idle' (6.3.4.3): nobody has the floor. */
        FLOOR_IDLE,
        /** 'G: Floor Taken' (6.3.4.4): one participant has the floor. */
        FLOOR_TAKEN,
        /** 'G: pending Floor Revoke' (6.3.4.5): the holder was told to stop, and is still heard until T3 expires. */
        PENDING_FLOOR_REVOKE,
        /** 'Releasing' (6.3.4.7): the call has been released. */
        RELEASING
    }

    /** {@link FloorTimers} describes each timer. */
    private enum Timer {
        T1,
        T2,
        T3,
        T4,
        T7,
        T20
    }

    /** A talker that keeps changing its SSRC must not cause a Floor Taken for each packet. */
    private static final int MAX_CORRECTIONS_PER_BURST = 4;

    private final FloorPolicy policy;
    private final FloorTimers durations;
    private final ParticipantInterface caller;
    private final ParticipantInterface callee;
    private final FloorControlServer.Output out;
    private final FloorMessageFactory messages;
    private final Deadlines<Timer> timers = new Deadlines<>(Timer.class);

    private State state = State.START_STOP;
    /** The granted request. It is present in 'G: Floor Taken' and 'G: pending Floor Revoke'. */
    private @Nullable PendingRequest holder;

    private @Nullable PendingRequest queued;
    /** This is counter C7 while the floor is idle, and C20 while it is taken. */
    private int timesSent;

    private int turns;
    /** The SSRC that the latest Floor Taken named. */
    private long takenSsrc;

    private int corrections;

    GeneralFloorControl(
            FloorPolicy policy, FloorMember caller, FloorMember callee, long ssrc, FloorControlServer.Output out) {
        this.policy = policy;
        this.durations = policy.timers();
        this.caller = new ParticipantInterface(this, Party.CALLER, caller, policy, ssrc, out);
        this.callee = new ParticipantInterface(this, Party.CALLEE, callee, policy, ssrc, out);
        this.out = out;
        this.messages = new FloorMessageFactory(policy);
    }

    State state() {
        return state;
    }

    ParticipantInterface participant(Party party) {
        return party == Party.CALLER ? caller : callee;
    }

    @Nullable
    Party holder() {
        return holder == null ? null : holder.party();
    }

    @Nullable
    PendingRequest queuedRequest(Party party) {
        return queued != null && queued.party() == party ? queued : null;
    }

    int turns() {
        return turns;
    }

    /** Leaves 'Start-stop' when the callee answers, granting the implicit floor request if there is one (6.3.4.2.2). */
    void start(@Nullable Party firstTurn, long nowNs) {
        if (state != State.START_STOP) {
            throw new IllegalStateException("floor control starts only once");
        }
        if (firstTurn == null || participant(firstTurn).receiveOnly) {
            enterFloorIdle(nowNs);
        } else {
            grantFloor(PendingRequest.implicit(firstTurn), nowNs);
        }
    }

    /** Decides the request of a participant that does not have the floor. A state with no rule discards it (6.3.4.1). */
    void onFloorRequest(PendingRequest request, long nowNs) {
        switch (state) {
            case FLOOR_IDLE -> onRequestWhileIdle(request, nowNs);
            case FLOOR_TAKEN, PENDING_FLOOR_REVOKE -> onRequestWhileTaken(request, nowNs);
            case START_STOP, RELEASING -> {}
        }
    }

    /** A request for an idle floor is granted, unless its sender is receive-only (6.3.4.3.3). */
    private void onRequestWhileIdle(PendingRequest request, long nowNs) {
        if (participant(request.party()).receiveOnly) {
            deny(request, FloorDeny.RECEIVE_ONLY, nowNs);
        } else {
            grantFloor(request, nowNs);
        }
    }

    /** A request for a taken floor is denied or queued (6.3.5.4.4), or pre-empts the holder (6.3.4.4.7). */
    private void onRequestWhileTaken(PendingRequest request, long nowNs) {
        ParticipantInterface requester = participant(request.party());
        boolean preempts = preempts(request, requireNonNull(holder));
        if (requester.receiveOnly) {
            deny(request, FloorDeny.RECEIVE_ONLY, nowNs);
        } else if (!preempts && !requester.member.queueing()) {
            deny(request, FloorDeny.ANOTHER_HAS_PERMISSION, nowNs);
        } else {
            queued = request;
            if (preempts && state == State.FLOOR_TAKEN) {
                enterPendingFloorRevoke(FloorRevoke.PREEMPTED, nowNs);
            }
            if (requester.member.queueing()) {
                requester.send(new FloorQueuePositionInfo(1, request.priority()), request.trackInfo(), nowNs);
            }
        }
    }

    /** Pre-emption is local policy (4.1.1.4). Only signalling sets the emergency state; a request's bit D is not trusted. */
    private boolean preempts(PendingRequest request, PendingRequest granted) {
        boolean emergency = participant(request.party()).emergency;
        if (emergency != participant(granted.party()).emergency) {
            return emergency;
        }
        return request.priority() >= policy.preemptivePriority() && granted.priority() < policy.preemptivePriority();
    }

    private void deny(PendingRequest request, int cause, long nowNs) {
        dequeue(request.party());
        participant(request.party()).send(new FloorDeny(cause), request.trackInfo(), nowNs);
    }

    void dequeue(Party party) {
        if (queuedRequest(party) != null) {
            queued = null;
        }
    }

    /**
     * Grants the floor and enters 'G: Floor Taken' (6.3.4.4.2). The requester is sent Floor Granted, and the other
     * participant Floor Taken. Every grant is made here.
     */
    private void grantFloor(PendingRequest request, long nowNs) {
        state = State.FLOOR_TAKEN;
        holder = request;
        turns++;
        corrections = 0;
        timesSent = 0;
        timers.stopAll();
        timers.start(Timer.T1, nowNs, durations.endOfMedia());
        participant(request.party()).onFloorGranted();
        participant(request.party().other()).onFloorTaken();
        sendFloorGranted(nowNs);
        sendFloorState(request.party().other(), null, nowNs);
        out.holderChanged(request.party());
    }

    /** Handles the holder's RTP in 'G: Floor Taken' (6.3.4.4) and 'G: pending Floor Revoke' (6.3.4.5). */
    void onHolderMedia(long nowNs) {
        timers.start(Timer.T1, nowNs, durations.endOfMedia());
        timers.stop(Timer.T20);
        if (state == State.FLOOR_TAKEN && !timers.running(Timer.T2)) {
            timers.start(Timer.T2, nowNs, durations.stopTalking());
        }
    }

    /** Returns whether to send Floor Taken again because the holder's RTP has this SSRC, and counts that. */
    boolean mustCorrectFloorTaken(long ssrc) {
        if (ssrc == takenSsrc || corrections == MAX_CORRECTIONS_PER_BURST) {
            return false;
        }
        corrections++;
        return true;
    }

    /**
     * Ends the holder's talk burst, on its Floor Release (6.3.4.4.6, 6.3.4.5.4) or when T1 or T3 expires (6.3.4.4.3,
     * 6.3.4.5.5). A queued request is granted at once; otherwise the floor becomes idle.
     */
    void endTalkBurst(long nowNs) {
        participant(requireNonNull(holder).party()).onTalkBurstEnded(nowNs);
        PendingRequest next = queued;
        queued = null;
        if (next == null) {
            enterFloorIdle(nowNs);
            out.holderChanged(null);
        } else {
            grantFloor(next, nowNs);
            // A queued client no longer retransmits its request, so the grant is retransmitted until it talks.
            retransmitLater(Timer.T20, durations.grantRepeat(), durations.grantLimit(), nowNs);
        }
    }

    /** Enters 'G: Floor Idle' (6.3.4.3.2). */
    private void enterFloorIdle(long nowNs) {
        state = State.FLOOR_IDLE;
        holder = null;
        timers.stopAll();
        timers.start(Timer.T4, nowNs, durations.inactivity());
        timesSent = 0;
        caller.onFloorIdle();
        callee.onFloorIdle();
        sendFloorIdleToBoth(nowNs);
    }

    /** Enters 'G: pending Floor Revoke' (6.3.4.5.2). */
    private void enterPendingFloorRevoke(int cause, long nowNs) {
        state = State.PENDING_FLOOR_REVOKE;
        timers.stopAll();
        timers.start(Timer.T3, nowNs, durations.grace());
        participant(requireNonNull(holder).party()).onFloorRevoked(cause, nowNs);
    }

    /** Enters 'Releasing' from any state, when the call is released (6.3.4.6.2). */
    void release() {
        state = State.RELEASING;
        holder = null;
        queued = null;
        timers.stopAll();
        caller.onCallReleased();
        callee.onCallReleased();
    }

    long nextDeadlineNs() {
        return timers.nextNs();
    }

    /** Handles the timer that expires first. Each state stops the timers of the state before it. */
    void expireNext(long nowNs) {
        switch (timers.takeNext()) {
            // The holder has been silent (6.3.4.4.3), or its grace period is over (6.3.4.5.5).
            case T1, T3 -> endTalkBurst(nowNs);
            // The holder has talked for too long (6.3.4.4.4).
            case T2 -> enterPendingFloorRevoke(FloorRevoke.BURST_TOO_LONG, nowNs);
            // The floor has been idle for too long (6.3.4.3.5).
            case T4 -> {
                timers.start(Timer.T4, nowNs, durations.inactivity());
                out.inactive();
            }
            // Floor Idle is due again (6.3.4.3.4).
            case T7 -> sendFloorIdleToBoth(nowNs);
            // A participant that was granted the floor from the queue has not started to talk (6.3.4.4).
            case T20 -> {
                retransmitLater(Timer.T20, durations.grantRepeat(), durations.grantLimit(), nowNs);
                sendFloorGranted(nowNs);
            }
        }
    }

    /** Sends the party Floor Idle, Floor Taken or Floor Granted, whichever applies. A revoked holder is sent nothing. */
    void sendFloorState(Party party, @Nullable TrackInfo track, long nowNs) {
        ParticipantInterface to = participant(party);
        switch (state) {
            case FLOOR_IDLE -> to.send(messages.idle(), track, nowNs);
            case FLOOR_TAKEN, PENDING_FLOOR_REVOKE -> {
                PendingRequest granted = requireNonNull(holder);
                if (granted.party() != party) {
                    ParticipantInterface talker = participant(granted.party());
                    takenSsrc = talker.audioSsrc.announce();
                    to.send(messages.taken(granted, talker.member, takenSsrc, !to.receiveOnly), track, nowNs);
                } else if (state == State.FLOOR_TAKEN) {
                    sendFloorGranted(nowNs);
                }
            }
            case START_STOP, RELEASING -> {}
        }
    }

    /** Sends the holder Floor Granted, with what is left of T2 as its duration. */
    void sendFloorGranted(long nowNs) {
        PendingRequest granted = requireNonNull(holder);
        ParticipantInterface talker = participant(granted.party());
        long remainingNs = timers.running(Timer.T2)
                ? timers.deadlineNs(Timer.T2) - nowNs
                : durations.stopTalking().toNanos();
        talker.send(messages.granted(granted, talker.audioSsrc.announce(), remainingNs), granted.trackInfo(), nowNs);
    }

    private void sendFloorIdleToBoth(long nowNs) {
        retransmitLater(Timer.T7, durations.idleRepeat(), durations.idleLimit(), nowNs);
        FloorIdle idle = messages.idle();
        caller.send(idle, null, nowNs);
        callee.send(idle, null, nowNs);
    }

    private void retransmitLater(Timer timer, Duration interval, int limit, long nowNs) {
        if (++timesSent < limit) {
            timers.start(timer, nowNs, interval);
        }
    }
}

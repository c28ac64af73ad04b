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

/** The general floor control machine (6.3.4). With two parties, the queue holds one request at most. */
final class GeneralFloorControl {
    private enum Timer {
        T1,
        T2,
        T3,
        T4,
        T7,
        T20
    }

    private final FloorPolicy policy;
    private final FloorTimers durations;
    private final ParticipantInterface caller;
    private final ParticipantInterface callee;
    private final FloorControlServer.Output out;
    private final FloorMessageFactory messages;
    private final Deadlines<Timer> timers = new Deadlines<>(Timer.class);

    private @Nullable PendingRequest holder;
    private @Nullable PendingRequest queued;
    /** C7 while the floor is idle, C20 while it is taken. */
    private int timesSent;

    private int turns;

    GeneralFloorControl(
            FloorPolicy policy,
            ParticipantInterface caller,
            ParticipantInterface callee,
            FloorControlServer.Output out) {
        this.policy = policy;
        this.durations = policy.timers();
        this.caller = caller;
        this.callee = callee;
        this.out = out;
        this.messages = new FloorMessageFactory(policy);
    }

    ParticipantInterface seat(Party party) {
        return party == Party.CALLER ? caller : callee;
    }

    @Nullable
    Party holder() {
        return holder == null ? null : holder.party();
    }

    @Nullable
    PendingRequest queued(Party party) {
        return queued != null && queued.party() == party ? queued : null;
    }

    int turns() {
        return turns;
    }

    /** G: pending Floor Revoke. */
    boolean pendingRevoke() {
        return timers.running(Timer.T3);
    }

    void request(PendingRequest claim, long nowNs) {
        if (holder() == claim.party()) {
            if (!pendingRevoke()) {
                sendGranted(nowNs);
            }
        } else if (seat(claim.party()).receiveOnly) {
            deny(claim, FloorDeny.RECEIVE_ONLY, nowNs);
        } else if (holder == null) {
            grant(claim, nowNs);
        } else {
            contend(claim, holder, nowNs);
        }
    }

    /** 6.3.5.4.4: a request while the other party talks. */
    private void contend(PendingRequest claim, PendingRequest talker, long nowNs) {
        ParticipantInterface seat = seat(claim.party());
        boolean preempts = preempts(claim, talker);
        if (!preempts && !seat.member.queueing()) {
            deny(claim, FloorDeny.ANOTHER_HAS_PERMISSION, nowNs);
            return;
        }
        queued = claim;
        if (preempts && !pendingRevoke()) {
            revoke(talker.party(), FloorRevoke.PREEMPTED, nowNs);
        }
        if (seat.member.queueing()) {
            seat.send(new FloorQueuePositionInfo(1, claim.priority()), claim.trackInfo(), nowNs);
        }
    }

    /** Local policy (4.1.1.4). Emergency comes from signalling: bit D of a request proves nothing. */
    private boolean preempts(PendingRequest claim, PendingRequest talker) {
        boolean emergency = seat(claim.party()).emergency;
        if (emergency != seat(talker.party()).emergency) {
            return emergency;
        }
        return claim.priority() >= policy.preemptivePriority() && talker.priority() < policy.preemptivePriority();
    }

    private void deny(PendingRequest claim, int cause, long nowNs) {
        withdraw(claim.party());
        seat(claim.party()).send(new FloorDeny(cause), claim.trackInfo(), nowNs);
    }

    void withdraw(Party party) {
        if (queued(party) != null) {
            queued = null;
        }
    }

    void holderSpoke(long nowNs) {
        timers.start(Timer.T1, nowNs, durations.endOfMedia());
        timers.stop(Timer.T20);
        if (!pendingRevoke() && !timers.running(Timer.T2)) {
            timers.start(Timer.T2, nowNs, durations.stopTalking());
        }
    }

    void endTurn(long nowNs) {
        ParticipantInterface talker = seat(requireNonNull(holder).party());
        talker.stopRevoking();
        talker.tailEndNs = nowNs + durations.tail().toNanos();
        PendingRequest next = queued;
        queued = null;
        if (next == null) {
            goIdle(nowNs);
            out.holderChanged(null);
        } else {
            grant(next, nowNs);
            // It may have stopped listening for an answer, so this grant is repeated until it talks.
            repeatLater(Timer.T20, durations.grantRepeat(), durations.grantLimit(), nowNs);
        }
    }

    void goIdle(long nowNs) {
        holder = null;
        timers.stopAll();
        timers.start(Timer.T4, nowNs, durations.inactivity());
        timesSent = 0;
        announceIdle(nowNs);
    }

    /** Sends Floor Idle, Taken or Granted, whichever is true for the party. */
    void tellState(Party party, @Nullable TrackInfo track, long nowNs) {
        ParticipantInterface seat = seat(party);
        if (holder == null) {
            seat.send(messages.idle(), track, nowNs);
        } else if (holder.party() != party) {
            seat.send(messages.taken(holder, seat(holder.party()).member, !seat.receiveOnly), track, nowNs);
        } else if (!pendingRevoke()) {
            sendGranted(nowNs);
        }
    }

    long nextDeadlineNs() {
        return timers.nextNs();
    }

    void expireNext(long nowNs) {
        switch (timers.takeNext()) {
            case T1, T3 -> endTurn(nowNs);
            case T2 -> revoke(requireNonNull(holder).party(), FloorRevoke.BURST_TOO_LONG, nowNs);
            case T4 -> {
                timers.start(Timer.T4, nowNs, durations.inactivity());
                out.inactive();
            }
            case T7 -> announceIdle(nowNs);
            case T20 -> {
                repeatLater(Timer.T20, durations.grantRepeat(), durations.grantLimit(), nowNs);
                sendGranted(nowNs);
            }
        }
    }

    void stop() {
        holder = null;
        queued = null;
        timers.stopAll();
    }

    private void grant(PendingRequest claim, long nowNs) {
        holder = claim;
        turns++;
        timesSent = 0;
        timers.stopAll();
        timers.start(Timer.T1, nowNs, durations.endOfMedia());
        ParticipantInterface talker = seat(claim.party());
        talker.stopRevoking();
        talker.released = false;
        // The other party's last turn is over for good, however short this one is.
        seat(claim.party().other()).released = false;
        sendGranted(nowNs);
        tellState(claim.party().other(), null, nowNs);
        out.holderChanged(claim.party());
    }

    private void sendGranted(long nowNs) {
        PendingRequest claim = requireNonNull(holder);
        ParticipantInterface talker = seat(claim.party());
        long remainingNs = timers.running(Timer.T2)
                ? timers.deadlineNs(Timer.T2) - nowNs
                : durations.stopTalking().toNanos();
        talker.send(messages.granted(claim, talker.member, remainingNs), claim.trackInfo(), nowNs);
    }

    private void revoke(Party talker, int cause, long nowNs) {
        timers.stopAll();
        timers.start(Timer.T3, nowNs, durations.grace());
        seat(talker).revoke(cause, nowNs);
    }

    private void announceIdle(long nowNs) {
        repeatLater(Timer.T7, durations.idleRepeat(), durations.idleLimit(), nowNs);
        FloorIdle idle = messages.idle();
        caller.send(idle, null, nowNs);
        callee.send(idle, null, nowNs);
    }

    private void repeatLater(Timer timer, Duration interval, int limit, long nowNs) {
        if (++timesSent < limit) {
            timers.start(timer, nowNs, interval);
        }
    }
}

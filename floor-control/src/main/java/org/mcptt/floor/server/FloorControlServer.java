package org.mcptt.floor.server;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.FloorMessage;
import org.mcptt.floor.packet.FloorMessage.FloorAck;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionInfo;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionRequest;
import org.mcptt.floor.packet.FloorMessage.FloorRelease;
import org.mcptt.floor.packet.FloorMessage.FloorRequest;
import org.mcptt.floor.packet.FloorMessage.FloorRevoke;
import org.mcptt.floor.packet.FloorMessageType;
import org.mcptt.floor.packet.FloorPacket;
import org.mcptt.floor.packet.TrackInfo;
import org.mcptt.floor.timer.Deadlines;

/**
 * Decides who may talk in one private call. One thread drives it: it hands in each input with the time, and calls
 * {@link #advance} when {@link #nextDeadlineNs} is reached. Nothing is sent or forwarded before {@link #start} or after
 * {@link #stop}.
 */
public final class FloorControlServer {
    /** What the server does. Of these, only {@link #inactive} may call back into the server. */
    public interface Output {
        void send(Party to, FloorPacket packet);

        /** T4 ran out. It starts again unless the server is stopped. */
        void inactive();

        /** A turn began, or with null, one ended and the floor is idle. */
        default void holderChanged(@Nullable Party holder) {}
    }

    private enum Phase {
        NEW,
        RUNNING,
        STOPPED
    }

    private final ParticipantInterface caller;
    private final ParticipantInterface callee;
    private final GeneralFloorControl arbiter;
    private Phase phase = Phase.NEW;

    /** {@code ssrc} goes in the header of packets to a party that negotiated no mc_floor_ssrc. */
    public FloorControlServer(FloorPolicy policy, FloorMember caller, FloorMember callee, long ssrc, Output out) {
        this.caller = new ParticipantInterface(caller, policy, ssrc, packet -> out.send(Party.CALLER, packet));
        this.callee = new ParticipantInterface(callee, policy, ssrc, packet -> out.send(Party.CALLEE, packet));
        this.arbiter = new GeneralFloorControl(policy, this.caller, this.callee, out);
    }

    /** The callee has answered. {@code firstTurn} is granted the floor; with null, the floor is idle. */
    public void start(@Nullable Party firstTurn, long nowNs) {
        if (phase != Phase.NEW) {
            throw new IllegalStateException("floor control starts only once");
        }
        phase = Phase.RUNNING;
        if (firstTurn == null || arbiter.seat(firstTurn).receiveOnly) {
            arbiter.goIdle(nowNs);
        } else {
            arbiter.request(PendingRequest.implicit(firstTurn), nowNs);
        }
    }

    /** Returns false if the packet was discarded because a participant has no business sending it, or not now. */
    public boolean receive(Party from, FloorPacket packet, long nowNs) {
        if (phase != Phase.RUNNING) {
            return false;
        }
        ParticipantInterface seat = arbiter.seat(from);
        FloorMessage message = packet.message();
        if (message instanceof FloorRequest request) {
            int priority = Math.min(requireNonNullElse(request.priority(), 0), seat.member.maxPriority());
            request(new PendingRequest(from, priority, packet.trackInfo(), request.location()), nowNs);
        } else if (message instanceof FloorRelease) {
            if (packet.ackRequired()) {
                seat.acknowledge(packet);
            }
            release(from, packet.trackInfo(), nowNs);
        } else if (message instanceof FloorQueuePositionRequest && holder() == from.other()) {
            PendingRequest claim = arbiter.queued(from);
            seat.send(
                    claim == null
                            ? new FloorQueuePositionInfo(FloorQueuePositionInfo.NOT_QUEUED, 0)
                            : new FloorQueuePositionInfo(1, claim.priority()),
                    packet.trackInfo(),
                    nowNs);
        } else if (message instanceof FloorAck ack) {
            seat.acknowledged(ack.subtype());
        } else {
            return false;
        }
        return true;
    }

    /** An RTP packet with a payload came. Returns whether to forward it. */
    public boolean media(Party from, long nowNs) {
        if (phase != Phase.RUNNING) {
            return false;
        }
        Party holder = holder();
        ParticipantInterface seat = arbiter.seat(from);
        if (holder == from) {
            seat.acknowledged(FloorMessageType.GRANTED.subtype());
            arbiter.holderSpoke(nowNs);
            return true;
        }
        if (nowNs < seat.tailEndNs) {
            // Floor Release travels on another port, and may overtake the last words.
            return holder == null && seat.released;
        }
        if ((holder != null || seat.released) && !seat.revoking()) {
            seat.released = false;
            seat.revoke(FloorRevoke.NO_PERMISSION, nowNs);
        }
        return false;
    }

    /** A re-INVITE asked for the floor with mc_implicit_request. */
    public void implicitRequest(Party from, long nowNs) {
        if (phase == Phase.RUNNING) {
            request(PendingRequest.implicit(from), nowNs);
        }
    }

    /** Signalling put the party in the emergency state, or took it out. Messages carry bit D while either is in it. */
    public void emergency(Party party, boolean emergency) {
        arbiter.seat(party).emergency = emergency;
        caller.indicator = caller.emergency || callee.emergency ? FloorPacket.EMERGENCY_CALL : 0;
        callee.indicator = caller.indicator;
    }

    /** The requests of a receive-only party are denied. */
    public void receiveOnly(Party party, boolean receiveOnly) {
        arbiter.seat(party).receiveOnly = receiveOnly;
    }

    /** A later offer and answer changed what was negotiated. */
    public void member(Party party, FloorMember member) {
        arbiter.seat(party).member = member;
    }

    /** Tells a party who has the floor, because earlier messages may not have reached it. */
    public void repeatState(Party party, long nowNs) {
        // A client that pre-empts without queueing would take Floor Taken for a refusal.
        boolean awaitsGrant =
                arbiter.queued(party) != null && !arbiter.seat(party).member.queueing();
        if (phase == Phase.RUNNING && !awaitsGrant) {
            arbiter.tellState(party, null, nowNs);
        }
    }

    /** When {@link #advance} next has work, or {@link Deadlines#NEVER}. */
    public long nextDeadlineNs() {
        return Math.min(arbiter.nextDeadlineNs(), Math.min(caller.nextDeadlineNs(), callee.nextDeadlineNs()));
    }

    /** Runs every timer that is due, in order. */
    public void advance(long nowNs) {
        for (long dueNs = nextDeadlineNs(); dueNs <= nowNs; dueNs = nextDeadlineNs()) {
            if (arbiter.nextDeadlineNs() == dueNs) {
                arbiter.expireNext(dueNs);
            } else {
                (caller.nextDeadlineNs() == dueNs ? caller : callee).expireNext(dueNs);
            }
        }
    }

    /** The call is released: no message, media or timer follows. */
    public void stop() {
        phase = Phase.STOPPED;
        arbiter.stop();
        caller.stop();
        callee.stop();
    }

    public @Nullable Party holder() {
        return arbiter.holder();
    }

    /** How many times the floor has been granted. */
    public int turns() {
        return arbiter.turns();
    }

    private void request(PendingRequest claim, long nowNs) {
        if (holder() != claim.party()) {
            // A client that asks has stopped sending unasked, even if its Floor Release was lost.
            arbiter.seat(claim.party()).stopRevoking();
        }
        arbiter.request(claim, nowNs);
    }

    private void release(Party from, @Nullable TrackInfo track, long nowNs) {
        ParticipantInterface seat = arbiter.seat(from);
        if (holder() == from) {
            seat.released = true;
            arbiter.endTurn(nowNs);
        } else {
            seat.stopRevoking();
            arbiter.withdraw(from);
            arbiter.tellState(from, track, nowNs);
        }
    }
}

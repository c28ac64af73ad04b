package org.mcptt.floor.offnetwork;

import static java.util.Objects.requireNonNull;
import static org.mcptt.floor.offnetwork.OffNetworkState.HAS_NO_PERMISSION;
import static org.mcptt.floor.offnetwork.OffNetworkState.HAS_PERMISSION;
import static org.mcptt.floor.offnetwork.OffNetworkState.PENDING_GRANTED;
import static org.mcptt.floor.offnetwork.OffNetworkState.PENDING_REQUEST;
import static org.mcptt.floor.offnetwork.OffNetworkState.QUEUED;
import static org.mcptt.floor.offnetwork.OffNetworkState.SILENCE;
import static org.mcptt.floor.offnetwork.OffNetworkState.START_STOP;

import org.mcptt.floor.offnetwork.OffNetworkContext.Timer;
import org.mcptt.floor.packet.FloorMessage;
import org.mcptt.floor.packet.FloorMessage.FloorDeny;
import org.mcptt.floor.packet.FloorMessage.FloorGranted;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionInfo;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionRequest;
import org.mcptt.floor.packet.FloorMessage.FloorRelease;
import org.mcptt.floor.packet.FloorMessage.FloorRequest;
import org.mcptt.floor.packet.FloorMessage.FloorRevoke;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.packet.FloorPacket;
import org.mcptt.floor.participant.FloorMachine;
import org.mcptt.floor.participant.ParticipantState;
import org.mcptt.floor.timer.Deadlines;

/**
 * The off-network floor participant of a private call (TS 24.380 7.2.3). There is no server: the client that has the
 * floor arbitrates.
 *
 * <p>Three rules go beyond the standard, so that the two clients agree again after packet loss. A client confirms a
 * grant with Floor Taken. A holder that is silent for T203 releases the floor, because the listener then assumes that
 * it has. If both clients hold the floor, the one that would lose a tie gives it up.
 */
public final class OffNetworkFloor implements FloorMachine {
    private final OffNetworkTerms terms;
    private final OffNetworkTimers durations;
    private final OffNetworkListener listener;
    private final OffNetworkContext context;
    private final OffNetworkSender sender;
    private final Deadlines<Timer> timers;

    /** The client uses {@code ssrc} for both RTP and floor control messages. */
    public OffNetworkFloor(long ssrc, OffNetworkTerms terms, OffNetworkListener listener) {
        this.terms = terms;
        this.durations = terms.timers();
        this.listener = listener;
        this.context = new OffNetworkContext(ssrc, terms, listener);
        this.sender = context.sender;
        this.timers = context.timers;
    }

    /** Starts floor control once the call is established. The originator begins with the floor. */
    public void start(long nowNs) {
        if (terms.originator()) {
            sender.grantToSelf();
            context.enterHasPermission(false, nowNs);
        } else {
            context.enterHasNoPermission(nowNs);
        }
    }

    @Override
    public void press(int priority, long nowNs) {
        if (context.state == QUEUED && timers.running(Timer.T233)) {
            context.takeFloor(false, nowNs);
        } else if (context.state == SILENCE || context.state == HAS_NO_PERMISSION || context.state == PENDING_GRANTED) {
            context.priority = Math.max(0, Math.min(priority, terms.maxPriority()));
            context.request(context.state != SILENCE, nowNs);
        }
    }

    @Override
    public void release(long nowNs) {
        if (context.state == HAS_PERMISSION && context.peerRequest != null) {
            context.grant(context.peerRequest, nowNs);
            timers.start(Timer.T233, nowNs, durations.queuedGrant());
            context.reportTaken();
        } else if (context.state == HAS_PERMISSION || context.state == PENDING_REQUEST || context.state == QUEUED) {
            sender.release();
            if (context.state != HAS_PERMISSION && context.contested) {
                context.enterHasNoPermission(nowNs);
            } else {
                context.enterSilence(nowNs);
            }
        }
    }

    @Override
    public void emergency(boolean emergency) {
        sender.emergency = emergency;
    }

    @Override
    public void receive(FloorPacket packet, long nowNs) {
        FloorMessage message = packet.message();
        boolean namesUs = terms.user().equals(packet.userId());
        if (context.state == START_STOP || !(namesUs || terms.peer().equals(packet.userId()))) {
            return;
        }
        if (message instanceof FloorGranted && namesUs) {
            onFloorGranted(nowNs);
        } else if (message instanceof FloorDeny deny && namesUs) {
            onFloorDeny(deny, nowNs);
        } else if (message instanceof FloorQueuePositionInfo position && context.state == PENDING_REQUEST) {
            context.enter(QUEUED);
            onPeerTalking(nowNs);
            listener.queued(position);
        } else if (!namesUs) {
            fromPeer(packet, nowNs);
        }
    }

    private void fromPeer(FloorPacket packet, long nowNs) {
        FloorMessage message = packet.message();
        if (message instanceof FloorRequest) {
            onFloorRequest(RequestRank.of(packet), (packet.indicator() & FloorPacket.QUEUEING_SUPPORTED) != 0, nowNs);
        } else if (message instanceof FloorRelease) {
            onFloorRelease(nowNs);
        } else if (message instanceof FloorQueuePositionRequest
                && context.state == HAS_PERMISSION
                && context.peerRequest != null) {
            sender.queuePosition(context.peerRequest);
        } else if (message instanceof FloorTaken && context.state == HAS_PERMISSION) {
            resolveDoubleHolder(RequestRank.of(packet), nowNs);
        } else if ((message instanceof FloorTaken || message instanceof FloorGranted)
                && context.state != HAS_PERMISSION) {
            onPeerTalking(nowNs);
        }
    }

    @Override
    public boolean media(long nowNs) {
        boolean fresh = nowNs >= context.staleUntilNs;
        if (context.state == HAS_PERMISSION && fresh) {
            context.repeatTaken(nowNs);
        } else if (context.state != HAS_PERMISSION
                && context.state != START_STOP
                && (fresh || context.state != SILENCE)) {
            onPeerTalking(nowNs);
        }
        return context.state != HAS_PERMISSION && context.state != START_STOP;
    }

    @Override
    public void spoke(long nowNs) {
        if (context.state == HAS_PERMISSION) {
            timers.start(Timer.T203, nowNs, durations.endOfMedia());
            if (!timers.running(Timer.T206) && !timers.running(Timer.T207)) {
                timers.start(Timer.T206, nowNs, durations.talkTime());
            }
        }
    }

    @Override
    public long nextDeadlineNs() {
        return timers.nextNs();
    }

    @Override
    public void advance(long nowNs) {
        while (timers.nextNs() <= nowNs) {
            // Timers restart from now, not from the deadline, so a delayed thread does not send all its retransmissions
            // at once.
            expire(timers.takeNext(), nowNs);
        }
    }

    @Override
    public void stop() {
        context.enter(START_STOP);
    }

    @Override
    public ParticipantState state() {
        return context.state.asOnNetwork();
    }

    public OffNetworkState offNetworkState() {
        return context.state;
    }

    @Override
    public long audioSsrc() {
        return sender.ssrc;
    }

    private void onFloorRequest(RequestRank theirs, boolean mayQueue, long nowNs) {
        RequestRank ours = sender.rank(context.priority);
        if (context.state == SILENCE || context.state == HAS_NO_PERMISSION) {
            context.grant(theirs, nowNs);
            context.reportTaken();
        } else if (context.state == PENDING_REQUEST || context.state == QUEUED) {
            context.contested = theirs.outranks(ours);
            if (context.contested && context.state == PENDING_REQUEST) {
                context.transmissions = 1;
                timers.start(Timer.T201, nowNs, durations.request());
            }
        } else if (context.state == HAS_PERMISSION && theirs.preempts(ours)) {
            context.grant(theirs, nowNs);
            listener.revoked(new FloorRevoke(FloorRevoke.PREEMPTED));
            context.reportTaken();
        } else if (context.state == HAS_PERMISSION) {
            context.staleUntilNs = nowNs + OffNetworkContext.LATE_PACKET_WINDOW_NS;
            context.peerRequest = mayQueue ? theirs : null;
            if (mayQueue) {
                sender.queuePosition(theirs);
            } else {
                sender.deny();
            }
        }
    }

    private void onFloorGranted(long nowNs) {
        if (context.state == PENDING_REQUEST) {
            context.takeFloor(false, nowNs);
        } else if (context.state == QUEUED && !timers.running(Timer.T233)) {
            context.enter(QUEUED);
            context.contested = false;
            timers.start(Timer.T233, nowNs, durations.queuedGrant());
            listener.grantOffered(sender.grant(sender.rank(context.priority)));
        } else if (context.state == HAS_PERMISSION) {
            context.takenUnanswered = false;
            context.repeatTaken(nowNs);
        } else if (context.state == SILENCE || context.state == HAS_NO_PERMISSION) {
            sender.release();
        }
    }

    private void onFloorDeny(FloorDeny deny, long nowNs) {
        if (context.state == PENDING_REQUEST || context.state == QUEUED) {
            context.enterHasNoPermission(nowNs);
            listener.denied(deny);
        } else if (context.state == HAS_PERMISSION && context.takenUnanswered) {
            context.yieldToPeer(nowNs);
        }
    }

    private void onFloorRelease(long nowNs) {
        if (context.state == HAS_NO_PERMISSION || context.state == PENDING_GRANTED) {
            context.staleUntilNs = nowNs + OffNetworkContext.LATE_PACKET_WINDOW_NS;
            context.enterSilence(nowNs);
        } else if (context.state == QUEUED) {
            context.request(false, nowNs);
        } else {
            context.peerRequest = null;
            context.contested = false;
        }
    }

    /**
     * Resolves the case in which both clients hold the floor. Floor Taken carries no priority, so ours is ignored too.
     */
    private void resolveDoubleHolder(RequestRank theirs, long nowNs) {
        if (nowNs >= context.staleUntilNs && theirs.outranks(sender.rank(0))) {
            context.yieldToPeer(nowNs);
        } else if (nowNs >= context.staleUntilNs) {
            context.repeatTaken(nowNs);
        }
    }

    private void onPeerTalking(long nowNs) {
        if (context.state == PENDING_REQUEST || context.state == QUEUED) {
            context.transmissions = 1;
            context.contested = true;
            timers.start(Timer.T203, nowNs, durations.endOfMedia());
            context.reportTaken();
        } else {
            context.enterHasNoPermission(nowNs);
        }
    }

    private void expire(Timer timer, long nowNs) {
        switch (timer) {
            case T201 -> requestUnanswered(nowNs);
            case T203 -> mediaEnded(nowNs);
            case T205 -> grantUnanswered(nowNs);
            case T206 -> {
                timers.start(Timer.T207, nowNs, durations.talkWarning());
                listener.turnEnding(durations.talkWarning());
            }
            case T207 -> {
                listener.revoked(new FloorRevoke(FloorRevoke.BURST_TOO_LONG));
                release(nowNs);
            }
            case T230 -> {
                stop();
                listener.inactive();
            }
            case T233 -> context.enterSilence(nowNs);
        }
    }

    private void requestUnanswered(long nowNs) {
        if (context.transmissions < durations.requestLimit()) {
            context.transmissions++;
            sender.request(context.priority);
            timers.start(Timer.T201, nowNs, durations.request());
        } else if (context.contested) {
            context.contested = false;
            timers.start(Timer.T201, nowNs, durations.patience());
        } else {
            context.takeFloor(true, nowNs);
        }
    }

    private void grantUnanswered(long nowNs) {
        if (context.transmissions < durations.grantedLimit()) {
            context.transmissions++;
            sender.grantTo(requireNonNull(context.peerRequest));
            timers.start(Timer.T205, nowNs, durations.granted());
        } else if (!timers.running(Timer.T233)) {
            context.enterSilence(nowNs);
        }
    }

    private void mediaEnded(long nowNs) {
        switch (context.state) {
            case HAS_PERMISSION -> release(nowNs);
            case QUEUED -> context.request(false, nowNs);
            case PENDING_REQUEST -> context.contested = false;
            default -> context.enterSilence(nowNs);
        }
    }
}

package org.mcptt.floor.offnetwork;

import static java.util.Objects.requireNonNull;
import static org.mcptt.floor.offnetwork.OffNetworkState.HAS_NO_PERMISSION;
import static org.mcptt.floor.offnetwork.OffNetworkState.HAS_PERMISSION;
import static org.mcptt.floor.offnetwork.OffNetworkState.PENDING_GRANTED;
import static org.mcptt.floor.offnetwork.OffNetworkState.PENDING_REQUEST;
import static org.mcptt.floor.offnetwork.OffNetworkState.QUEUED;
import static org.mcptt.floor.offnetwork.OffNetworkState.SILENCE;
import static org.mcptt.floor.offnetwork.OffNetworkState.START_STOP;

import org.mcptt.floor.offnetwork.Standing.Timer;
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
 * 7.2.3 for a private call: whoever has the floor arbitrates. Three rules are ours, so that the two sides agree again after
 * any loss. A grant is confirmed with Floor Taken. A holder who is silent for T203 releases, as the listener assumes by then.
 * And of two holders, the one that would lose a tie gives way.
 */
public final class OffNetworkFloor implements FloorMachine {
    private final OffNetworkTerms terms;
    private final OffNetworkTimers durations;
    private final OffNetworkListener listener;
    private final Standing us;
    private final Sidelink link;
    private final Deadlines<Timer> timers;

    /** {@code ssrc} is for speech and floor messages alike. */
    public OffNetworkFloor(long ssrc, OffNetworkTerms terms, OffNetworkListener listener) {
        this.terms = terms;
        this.durations = terms.timers();
        this.listener = listener;
        this.us = new Standing(ssrc, terms, listener);
        this.link = us.link;
        this.timers = us.timers;
    }

    /** The call is established. */
    public void start(long nowNs) {
        if (terms.originator()) {
            link.grantToSelf();
            us.hold(false, nowNs);
        } else {
            us.listen(nowNs);
        }
    }

    @Override
    public void press(int wanted, long nowNs) {
        if (us.state == QUEUED && timers.running(Timer.T233)) {
            us.take(false, nowNs);
        } else if (us.state == SILENCE || us.state == HAS_NO_PERMISSION || us.state == PENDING_GRANTED) {
            us.priority = Math.max(0, Math.min(wanted, terms.maxPriority()));
            us.request(us.state != SILENCE, nowNs);
        }
    }

    @Override
    public void release(long nowNs) {
        if (us.state == HAS_PERMISSION && us.asking != null) {
            us.grant(us.asking, nowNs);
            timers.start(Timer.T233, nowNs, durations.queuedGrant());
            us.showTaken();
        } else if (us.state == HAS_PERMISSION || us.state == PENDING_REQUEST || us.state == QUEUED) {
            link.release();
            if (us.state != HAS_PERMISSION && us.contested) {
                us.listen(nowNs);
            } else {
                us.fallSilent(nowNs);
            }
        }
    }

    @Override
    public void emergency(boolean emergency) {
        link.emergency = emergency;
    }

    @Override
    public void receive(FloorPacket packet, long nowNs) {
        FloorMessage message = packet.message();
        boolean namesUs = terms.user().equals(packet.userId());
        if (us.state == START_STOP || !(namesUs || terms.peer().equals(packet.userId()))) {
            return;
        }
        if (message instanceof FloorGranted && namesUs) {
            granted(nowNs);
        } else if (message instanceof FloorDeny deny && namesUs) {
            denied(deny, nowNs);
        } else if (message instanceof FloorQueuePositionInfo position && us.state == PENDING_REQUEST) {
            us.enter(QUEUED);
            peerTalks(nowNs);
            listener.queued(position);
        } else if (!namesUs) {
            fromPeer(packet, nowNs);
        }
    }

    private void fromPeer(FloorPacket packet, long nowNs) {
        FloorMessage message = packet.message();
        if (message instanceof FloorRequest) {
            requested(Rank.of(packet), (packet.indicator() & FloorPacket.QUEUEING_SUPPORTED) != 0, nowNs);
        } else if (message instanceof FloorRelease) {
            released(nowNs);
        } else if (message instanceof FloorQueuePositionRequest && us.state == HAS_PERMISSION && us.asking != null) {
            link.queuePosition(us.asking);
        } else if (message instanceof FloorTaken && us.state == HAS_PERMISSION) {
            rivalled(Rank.of(packet), nowNs);
        } else if ((message instanceof FloorTaken || message instanceof FloorGranted) && us.state != HAS_PERMISSION) {
            peerTalks(nowNs);
        }
    }

    @Override
    public boolean media(long nowNs) {
        boolean fresh = nowNs >= us.staleUntilNs;
        if (us.state == HAS_PERMISSION && fresh) {
            us.claim(nowNs);
        } else if (us.state != HAS_PERMISSION && us.state != START_STOP && (fresh || us.state != SILENCE)) {
            peerTalks(nowNs);
        }
        return us.state != HAS_PERMISSION && us.state != START_STOP;
    }

    @Override
    public void spoke(long nowNs) {
        if (us.state == HAS_PERMISSION) {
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
            // From now, not from the deadline: a thread that was held up must not use up its repeats at once.
            expire(timers.takeNext(), nowNs);
        }
    }

    @Override
    public void stop() {
        us.enter(START_STOP);
    }

    @Override
    public ParticipantState state() {
        return us.state.asOnNetwork();
    }

    public OffNetworkState offNetworkState() {
        return us.state;
    }

    @Override
    public long audioSsrc() {
        return link.ssrc;
    }

    private void requested(Rank theirs, boolean mayQueue, long nowNs) {
        Rank ours = link.rank(us.priority);
        if (us.state == SILENCE || us.state == HAS_NO_PERMISSION) {
            us.grant(theirs, nowNs);
            us.showTaken();
        } else if (us.state == PENDING_REQUEST || us.state == QUEUED) {
            us.contested = theirs.beats(ours);
            if (us.contested && us.state == PENDING_REQUEST) {
                us.count = 1;
                timers.start(Timer.T201, nowNs, durations.request());
            }
        } else if (us.state == HAS_PERMISSION && theirs.preempts(ours)) {
            us.grant(theirs, nowNs);
            listener.revoked(new FloorRevoke(FloorRevoke.PREEMPTED));
            us.showTaken();
        } else if (us.state == HAS_PERMISSION) {
            us.staleUntilNs = nowNs + Standing.STRAGGLERS_NS;
            us.asking = mayQueue ? theirs : null;
            if (mayQueue) {
                link.queuePosition(theirs);
            } else {
                link.deny();
            }
        }
    }

    private void granted(long nowNs) {
        if (us.state == PENDING_REQUEST) {
            us.take(false, nowNs);
        } else if (us.state == QUEUED && !timers.running(Timer.T233)) {
            us.enter(QUEUED);
            us.contested = false;
            timers.start(Timer.T233, nowNs, durations.queuedGrant());
            listener.grantOffered(link.grant(link.rank(us.priority)));
        } else if (us.state == HAS_PERMISSION) {
            us.takenUnanswered = false;
            us.claim(nowNs);
        } else if (us.state == SILENCE || us.state == HAS_NO_PERMISSION) {
            link.release();
        }
    }

    private void denied(FloorDeny deny, long nowNs) {
        if (us.state == PENDING_REQUEST || us.state == QUEUED) {
            us.listen(nowNs);
            listener.denied(deny);
        } else if (us.state == HAS_PERMISSION && us.takenUnanswered) {
            us.giveWay(nowNs);
        }
    }

    private void released(long nowNs) {
        if (us.state == HAS_NO_PERMISSION || us.state == PENDING_GRANTED) {
            us.staleUntilNs = nowNs + Standing.STRAGGLERS_NS;
            us.fallSilent(nowNs);
        } else if (us.state == QUEUED) {
            us.request(false, nowNs);
        } else {
            us.asking = null;
            us.contested = false;
        }
    }

    /** Both have the floor. Floor Taken has no priority, so ours does not count either. */
    private void rivalled(Rank theirs, long nowNs) {
        if (nowNs >= us.staleUntilNs && theirs.beats(link.rank(0))) {
            us.giveWay(nowNs);
        } else if (nowNs >= us.staleUntilNs) {
            us.claim(nowNs);
        }
    }

    private void peerTalks(long nowNs) {
        if (us.state == PENDING_REQUEST || us.state == QUEUED) {
            us.count = 1;
            us.contested = true;
            timers.start(Timer.T203, nowNs, durations.endOfMedia());
            us.showTaken();
        } else {
            us.listen(nowNs);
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
            case T233 -> us.fallSilent(nowNs);
        }
    }

    private void requestUnanswered(long nowNs) {
        if (us.count < durations.requestLimit()) {
            us.count++;
            link.request(us.priority);
            timers.start(Timer.T201, nowNs, durations.request());
        } else if (us.contested) {
            us.contested = false;
            timers.start(Timer.T201, nowNs, durations.patience());
        } else {
            us.take(true, nowNs);
        }
    }

    private void grantUnanswered(long nowNs) {
        if (us.count < durations.grantedLimit()) {
            us.count++;
            link.grantTo(requireNonNull(us.asking));
            timers.start(Timer.T205, nowNs, durations.granted());
        } else if (!timers.running(Timer.T233)) {
            us.fallSilent(nowNs);
        }
    }

    private void mediaEnded(long nowNs) {
        switch (us.state) {
            case HAS_PERMISSION -> release(nowNs);
            case QUEUED -> us.request(false, nowNs);
            case PENDING_REQUEST -> us.contested = false;
            default -> us.fallSilent(nowNs);
        }
    }
}

package org.mcptt.floor.participant;

import static java.util.Objects.requireNonNullElse;
import static org.mcptt.floor.participant.ParticipantState.HAS_NO_PERMISSION;
import static org.mcptt.floor.participant.ParticipantState.HAS_PERMISSION;
import static org.mcptt.floor.participant.ParticipantState.PENDING_RELEASE;
import static org.mcptt.floor.participant.ParticipantState.PENDING_REQUEST;
import static org.mcptt.floor.participant.ParticipantState.QUEUED;
import static org.mcptt.floor.participant.ParticipantState.RELEASING;
import static org.mcptt.floor.participant.ParticipantState.START_STOP;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.FloorMessage;
import org.mcptt.floor.packet.FloorMessage.FloorAck;
import org.mcptt.floor.packet.FloorMessage.FloorDeny;
import org.mcptt.floor.packet.FloorMessage.FloorGranted;
import org.mcptt.floor.packet.FloorMessage.FloorIdle;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionInfo;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionRequest;
import org.mcptt.floor.packet.FloorMessage.FloorRelease;
import org.mcptt.floor.packet.FloorMessage.FloorRequest;
import org.mcptt.floor.packet.FloorMessage.FloorRevoke;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.packet.FloorMessageType;
import org.mcptt.floor.packet.FloorPacket;
import org.mcptt.floor.timer.Deadlines;

/**
 * A client's side of floor control. Create it when the floor port opens, since messages may come before the 200. One
 * thread drives it: it hands in each input with the time, and calls {@link #advance} at {@link #nextDeadlineNs}.
 */
public final class FloorParticipant implements FloorMachine {
    private enum Timer {
        T103,
        T132
    }

    private static final int MOST_STORED = 16;

    private final ParticipantTimers durations;
    private final ParticipantListener listener;
    private final Uplink uplink;
    private final Deadlines<Timer> timers = new Deadlines<>(Timer.class);
    private final Deque<FloorPacket> stored = new ArrayDeque<>();

    private ParticipantState state = START_STOP;
    private int maxPriority;
    private long audioSsrc;
    /** The user has asked and has neither let go nor been refused, so a late answer is still welcome. */
    private boolean wanted;
    /** Until this client asks for anything, the server may give it the first turn. */
    private boolean neverAsked = true;

    private @Nullable FloorGranted offer;
    /** The Floor Idle or Floor Taken that the user last heard of. */
    private @Nullable FloorMessage shown;

    /** {@code ssrc} is the client's own, used for audio and floor messages unless the server names another. */
    public FloorParticipant(long ssrc, ParticipantTimers timers, ParticipantListener listener) {
        this.audioSsrc = ssrc;
        this.durations = timers;
        this.listener = listener;
        this.uplink = new Uplink(ssrc, timers, listener);
    }

    /** The call is established. */
    public void start(FloorTerms terms, long nowNs) {
        if (state != START_STOP) {
            throw new IllegalStateException("floor control starts only once");
        }
        maxPriority = terms.maxPriority();
        uplink.ssrc = requireNonNullElse(terms.floorSsrc(), uplink.ssrc);
        audioSsrc = requireNonNullElse(terms.audioSsrc(), audioSsrc);
        enter(HAS_NO_PERMISSION);
        if (terms.opening() == FloorTerms.Opening.IMPLICIT_REQUEST) {
            implicitRequest(nowNs);
        } else if (terms.opening() == FloorTerms.Opening.GRANTED) {
            takeFloor(new FloorGranted(null, null, null));
        }
        while (!stored.isEmpty()) {
            receive(stored.remove(), nowNs);
        }
    }

    /** The PTT button is pressed: asks at the negotiated priority, or takes a queued grant. */
    public void press(long nowNs) {
        press(maxPriority, nowNs);
    }

    /** Asks at {@code priority}, or at the negotiated one if that is lower. */
    @Override
    public void press(int priority, long nowNs) {
        if (offer != null) {
            takeFloor(offer);
        } else if (state == HAS_NO_PERMISSION || state == PENDING_RELEASE) {
            uplink.sendUntilAnswered(beginRequest(priority), nowNs);
        }
    }

    /** Signalling has asked for the floor, as a re-INVITE that upgrades to an emergency does. */
    public void implicitRequest(long nowNs) {
        if (state == HAS_NO_PERMISSION || state == PENDING_RELEASE || state == QUEUED) {
            uplink.awaitAnswer(beginRequest(maxPriority), nowNs);
        }
    }

    @Override
    public void release(long nowNs) {
        wanted = false;
        if (state == PENDING_REQUEST || state == HAS_PERMISSION || state == QUEUED) {
            giveBack(nowNs);
        }
    }

    public void askQueuePosition(long nowNs) {
        if (state == QUEUED && offer == null) {
            uplink.sendUntilAnswered(new FloorQueuePositionRequest(), nowNs);
        }
    }

    /** Whether requests and releases carry bit D. */
    @Override
    public void emergency(boolean emergency) {
        uplink.emergency = emergency;
    }

    @Override
    public void receive(FloorPacket packet, long nowNs) {
        if (state == START_STOP) {
            stored.add(packet);
            if (stored.size() > MOST_STORED) {
                stored.remove();
            }
        } else if (state != RELEASING) {
            if (packet.ackRequired()) {
                uplink.send(new FloorAck(
                        FloorAck.FROM_PARTICIPANT, packet.message().type().subtype()));
            }
            dispatch(packet.message(), nowNs);
        }
    }

    @Override
    public boolean media(long nowNs) {
        if (state == HAS_PERMISSION || state == RELEASING) {
            return false;
        }
        if (state == PENDING_RELEASE) {
            enter(HAS_NO_PERMISSION);
        }
        if (state != START_STOP) {
            timers.start(Timer.T103, nowNs, durations.endOfMedia());
        }
        return true;
    }

    @Override
    public long nextDeadlineNs() {
        return Math.min(timers.nextNs(), uplink.deadlineNs());
    }

    @Override
    public void advance(long nowNs) {
        for (long dueNs = nextDeadlineNs(); dueNs <= nowNs; dueNs = nextDeadlineNs()) {
            if (uplink.deadlineNs() == dueNs) {
                giveUp(uplink.expire(), dueNs);
            } else if (timers.takeNext() == Timer.T103) {
                showIdle();
            } else {
                wanted = false;
                enter(HAS_NO_PERMISSION);
                uplink.send(new FloorRelease());
                listener.timedOut(FloorMessageType.GRANTED);
            }
        }
    }

    @Override
    public void stop() {
        enter(RELEASING);
        timers.stopAll();
        stored.clear();
    }

    @Override
    public ParticipantState state() {
        return state;
    }

    public boolean mayTalk() {
        return state == HAS_PERMISSION;
    }

    /** The SSRC to talk with: from the last Floor Granted that named one, else mc_ssrc, else the client's own. */
    @Override
    public long audioSsrc() {
        return audioSsrc;
    }

    private void dispatch(FloorMessage message, long nowNs) {
        // Floor Taken for the other party may cross our request; the answer to that request is still to come.
        boolean asking = state == PENDING_REQUEST || state == QUEUED || (state == HAS_NO_PERMISSION && wanted);
        if (message instanceof FloorGranted grant) {
            granted(grant, asking, nowNs);
        } else if (message instanceof FloorTaken taken) {
            taken(taken, nowNs);
        } else if (message instanceof FloorIdle) {
            idle();
        } else if (message instanceof FloorDeny deny && asking) {
            wanted = false;
            enter(HAS_NO_PERMISSION);
            listener.denied(deny);
        } else if (message instanceof FloorQueuePositionInfo position && asking && offer == null) {
            wanted = position.position() != FloorQueuePositionInfo.NOT_QUEUED;
            enter(wanted ? QUEUED : HAS_NO_PERMISSION);
            listener.queued(position);
        } else if (message instanceof FloorRevoke revoke && state != PENDING_RELEASE && state != PENDING_REQUEST) {
            giveBack(nowNs);
            listener.revoked(revoke);
        }
    }

    private void granted(FloorGranted grant, boolean asking, long nowNs) {
        audioSsrc = requireNonNullElse(grant.audioSsrc(), audioSsrc);
        if (state == QUEUED) {
            if (offer == null) {
                uplink.answered();
                offer = grant;
                shown = null;
                timers.stop(Timer.T103);
                timers.start(Timer.T132, nowNs, durations.queuedGrant());
                listener.grantOffered(grant);
            }
        } else if (asking || (state == HAS_NO_PERMISSION && neverAsked)) {
            takeFloor(grant);
        } else if (state == HAS_NO_PERMISSION) {
            giveBack(nowNs);
        }
    }

    private void taken(FloorTaken taken, long nowNs) {
        boolean repeat = state != PENDING_REQUEST
                && shown instanceof FloorTaken last
                && Objects.equals(last.grantedParty(), taken.grantedParty());
        if (state != QUEUED || offer != null) {
            wanted &= state == PENDING_REQUEST || state == HAS_NO_PERMISSION;
            enter(HAS_NO_PERMISSION);
        }
        timers.start(Timer.T103, nowNs, durations.endOfMedia());
        shown = taken;
        if (!repeat) {
            listener.taken(taken);
        }
    }

    private void idle() {
        timers.stop(Timer.T103);
        if (state != PENDING_REQUEST) {
            wanted = false;
            enter(HAS_NO_PERMISSION);
            showIdle();
        }
    }

    private void showIdle() {
        if (!(shown instanceof FloorIdle)) {
            shown = new FloorIdle(null);
            listener.idle();
        }
    }

    private FloorRequest beginRequest(int priority) {
        wanted = true;
        neverAsked = false;
        enter(PENDING_REQUEST);
        return new FloorRequest(maxPriority == 0 ? null : Math.max(0, Math.min(priority, maxPriority)));
    }

    private void takeFloor(FloorGranted grant) {
        neverAsked = false;
        shown = null;
        enter(HAS_PERMISSION);
        timers.stop(Timer.T103);
        listener.granted(grant);
    }

    private void giveBack(long nowNs) {
        wanted = false;
        enter(PENDING_RELEASE);
        uplink.sendUntilAnswered(new FloorRelease(), nowNs);
    }

    private void giveUp(@Nullable FloorMessageType unanswered, long nowNs) {
        if (unanswered == null) {
            return;
        }
        if (state == QUEUED) {
            giveBack(nowNs);
        } else {
            enter(HAS_NO_PERMISSION);
        }
        listener.timedOut(unanswered);
    }

    private void enter(ParticipantState next) {
        state = next;
        offer = null;
        uplink.answered();
        timers.stop(Timer.T132);
    }
}

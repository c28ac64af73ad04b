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
 * The on-network floor participant of a client (TS 24.380 6.2.4). Create it when the floor control port opens, because
 * messages may arrive before the 200 OK.
 *
 * <p>It is not thread-safe: one thread passes in each event with the current time, and calls {@link #advance} when
 * {@link #nextDeadlineNs} is reached.
 */
public final class FloorParticipant implements FloorMachine {
    private enum Timer {
        T103,
        T132
    }

    private static final int MAX_STORED = 16;

    private final ParticipantTimers durations;
    private final ParticipantListener listener;
    private final ParticipantSender sender;
    private final Deadlines<Timer> timers = new Deadlines<>(Timer.class);
    private final Deque<FloorPacket> stored = new ArrayDeque<>();

    private ParticipantState state = START_STOP;
    private int maxPriority;
    private long audioSsrc;
    /** True while the user's request has been neither released nor denied, so that a late answer is still accepted. */
    private boolean wantsFloor;
    /** Until the client first requests or gets the floor, it accepts a grant that it did not ask for. */
    private boolean neverAsked = true;

    private @Nullable FloorGranted queuedGrant;
    /** The last Floor Idle or Floor Taken that was reported to the user. */
    private @Nullable FloorMessage lastReported;

    /** {@code ssrc} is the client's own, used for audio and floor messages unless the server names another. */
    public FloorParticipant(long ssrc, ParticipantTimers timers, ParticipantListener listener) {
        this.audioSsrc = ssrc;
        this.durations = timers;
        this.listener = listener;
        this.sender = new ParticipantSender(ssrc, timers, listener);
    }

    /** Starts floor control once the call is established, and handles the messages that arrived early. */
    public void start(FloorTerms terms, long nowNs) {
        if (state != START_STOP) {
            throw new IllegalStateException("floor control starts only once");
        }
        maxPriority = terms.maxPriority();
        sender.ssrc = requireNonNullElse(terms.floorSsrc(), sender.ssrc);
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

    /** Handles a press of the PTT button: requests the floor at the negotiated priority, or accepts a queued grant. */
    public void press(long nowNs) {
        press(maxPriority, nowNs);
    }

    /** Requests the floor at {@code priority}, or at the negotiated priority if that is lower. */
    @Override
    public void press(int priority, long nowNs) {
        if (queuedGrant != null) {
            takeFloor(queuedGrant);
        } else if (state == HAS_NO_PERMISSION || state == PENDING_RELEASE) {
            sender.sendUntilAnswered(beginRequest(priority), nowNs);
        }
    }

    /** Notes that SIP signalling has requested the floor, as the re-INVITE of an emergency upgrade does. */
    public void implicitRequest(long nowNs) {
        if (state == HAS_NO_PERMISSION || state == PENDING_RELEASE || state == QUEUED) {
            sender.awaitAnswer(beginRequest(maxPriority), nowNs);
        }
    }

    @Override
    public void release(long nowNs) {
        wantsFloor = false;
        if (state == PENDING_REQUEST || state == HAS_PERMISSION || state == QUEUED) {
            releaseFloor(nowNs);
        }
    }

    public void askQueuePosition(long nowNs) {
        if (state == QUEUED && queuedGrant == null) {
            sender.sendUntilAnswered(new FloorQueuePositionRequest(), nowNs);
        }
    }

    /** Sets whether Floor Request and Floor Release carry the emergency bit (D) of the Floor Indicator. */
    @Override
    public void emergency(boolean emergency) {
        sender.emergency = emergency;
    }

    @Override
    public void receive(FloorPacket packet, long nowNs) {
        if (state == START_STOP) {
            stored.add(packet);
            if (stored.size() > MAX_STORED) {
                stored.remove();
            }
        } else if (state != RELEASING) {
            if (packet.ackRequired()) {
                sender.send(new FloorAck(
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
        return Math.min(timers.nextNs(), sender.deadlineNs());
    }

    @Override
    public void advance(long nowNs) {
        for (long dueNs = nextDeadlineNs(); dueNs <= nowNs; dueNs = nextDeadlineNs()) {
            if (sender.deadlineNs() == dueNs) {
                giveUp(sender.expire(), dueNs);
            } else if (timers.takeNext() == Timer.T103) {
                reportIdle();
            } else {
                wantsFloor = false;
                enter(HAS_NO_PERMISSION);
                sender.send(new FloorRelease());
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

    /**
     * Returns the SSRC for outgoing RTP: the last one named in a Floor Granted, else mc_ssrc, else the client's own.
     */
    @Override
    public long audioSsrc() {
        return audioSsrc;
    }

    private void dispatch(FloorMessage message, long nowNs) {
        // Floor Taken for the other party may cross our request; the answer to that request is still to come.
        boolean asking = state == PENDING_REQUEST || state == QUEUED || (state == HAS_NO_PERMISSION && wantsFloor);
        if (message instanceof FloorGranted grant) {
            onFloorGranted(grant, asking, nowNs);
        } else if (message instanceof FloorTaken taken) {
            onFloorTaken(taken, nowNs);
        } else if (message instanceof FloorIdle) {
            onFloorIdle();
        } else if (message instanceof FloorDeny deny && asking) {
            wantsFloor = false;
            enter(HAS_NO_PERMISSION);
            listener.denied(deny);
        } else if (message instanceof FloorQueuePositionInfo position && asking && queuedGrant == null) {
            wantsFloor = position.position() != FloorQueuePositionInfo.NOT_QUEUED;
            enter(wantsFloor ? QUEUED : HAS_NO_PERMISSION);
            listener.queued(position);
        } else if (message instanceof FloorRevoke revoke && state != PENDING_RELEASE && state != PENDING_REQUEST) {
            releaseFloor(nowNs);
            listener.revoked(revoke);
        }
    }

    private void onFloorGranted(FloorGranted grant, boolean asking, long nowNs) {
        audioSsrc = requireNonNullElse(grant.audioSsrc(), audioSsrc);
        if (state == QUEUED) {
            if (queuedGrant == null) {
                sender.answered();
                queuedGrant = grant;
                lastReported = null;
                timers.stop(Timer.T103);
                timers.start(Timer.T132, nowNs, durations.queuedGrant());
                listener.grantOffered(grant);
            }
        } else if (asking || (state == HAS_NO_PERMISSION && neverAsked)) {
            takeFloor(grant);
        } else if (state == HAS_NO_PERMISSION) {
            releaseFloor(nowNs);
        }
    }

    private void onFloorTaken(FloorTaken taken, long nowNs) {
        boolean repeat = state != PENDING_REQUEST
                && lastReported instanceof FloorTaken last
                && Objects.equals(last.grantedParty(), taken.grantedParty());
        if (state != QUEUED || queuedGrant != null) {
            wantsFloor &= state == PENDING_REQUEST || state == HAS_NO_PERMISSION;
            enter(HAS_NO_PERMISSION);
        }
        timers.start(Timer.T103, nowNs, durations.endOfMedia());
        lastReported = taken;
        if (!repeat) {
            listener.taken(taken);
        }
    }

    private void onFloorIdle() {
        timers.stop(Timer.T103);
        if (state != PENDING_REQUEST) {
            wantsFloor = false;
            enter(HAS_NO_PERMISSION);
            reportIdle();
        }
    }

    private void reportIdle() {
        if (!(lastReported instanceof FloorIdle)) {
            lastReported = new FloorIdle(null);
            listener.idle();
        }
    }

    private FloorRequest beginRequest(int priority) {
        wantsFloor = true;
        neverAsked = false;
        enter(PENDING_REQUEST);
        return new FloorRequest(maxPriority == 0 ? null : Math.max(0, Math.min(priority, maxPriority)));
    }

    private void takeFloor(FloorGranted grant) {
        neverAsked = false;
        lastReported = null;
        enter(HAS_PERMISSION);
        timers.stop(Timer.T103);
        listener.granted(grant);
    }

    private void releaseFloor(long nowNs) {
        wantsFloor = false;
        enter(PENDING_RELEASE);
        sender.sendUntilAnswered(new FloorRelease(), nowNs);
    }

    private void giveUp(@Nullable FloorMessageType unanswered, long nowNs) {
        if (unanswered == null) {
            return;
        }
        if (state == QUEUED) {
            releaseFloor(nowNs);
        } else {
            enter(HAS_NO_PERMISSION);
        }
        listener.timedOut(unanswered);
    }

    private void enter(ParticipantState next) {
        state = next;
        queuedGrant = null;
        sender.answered();
        timers.stop(Timer.T132);
    }
}

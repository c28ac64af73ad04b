package org.mcptt.floor.server;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.FloorMessage;
import org.mcptt.floor.packet.FloorMessage.FloorAck;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionRequest;
import org.mcptt.floor.packet.FloorMessage.FloorRelease;
import org.mcptt.floor.packet.FloorMessage.FloorRequest;
import org.mcptt.floor.packet.FloorPacket;
import org.mcptt.floor.timer.Deadlines;

/**
 * The floor control server of one private call (TS 24.380 6.3), which decides who may talk. It passes each event to the
 * sender's {@code ParticipantInterface}; a floor request is granted in {@code GeneralFloorControl.grantFloor}.
 *
 * <p>It is not thread-safe: one thread passes in each event with the current time, and calls {@link #advance} when
 * {@link #nextDeadlineNs} is reached. Nothing is sent or forwarded before {@link #start} or after {@link #stop}.
 */
public final class FloorControlServer {
    /** Receives the server's packets and events. Only {@link #inactive} may call back into the server. */
    public interface Output {
        void send(Party to, FloorPacket packet);

        /** The floor has been idle for T4. The timer restarts unless the server is stopped. */
        void inactive();

        /** The floor was granted to {@code holder}, or became idle if that is null. */
        default void holderChanged(@Nullable Party holder) {}
    }

    private final GeneralFloorControl general;
    private final ParticipantInterface caller;
    private final ParticipantInterface callee;

    /**
     * {@code ssrc} goes in the header of packets to a party that negotiated no mc_floor_ssrc. It should be random,
     * because the audio SSRCs that the server allocates are derived from it.
     */
    public FloorControlServer(FloorPolicy policy, FloorMember caller, FloorMember callee, long ssrc, Output out) {
        this.general = new GeneralFloorControl(policy, caller, callee, ssrc, out);
        this.caller = general.participant(Party.CALLER);
        this.callee = general.participant(Party.CALLEE);
    }

    /** Call this when the callee answers. {@code firstTurn} is granted the floor; if it is null, the floor starts idle. */
    public void start(@Nullable Party firstTurn, long nowNs) {
        general.start(firstTurn, nowNs);
    }

    /** Handles a floor control message. Returns false if it was discarded because the current state has no rule for it. */
    public boolean receive(Party from, FloorPacket packet, long nowNs) {
        if (general.state() == GeneralFloorControl.State.START_STOP
                || general.state() == GeneralFloorControl.State.RELEASING) {
            return false;
        }
        ParticipantInterface sender = general.participant(from);
        sender.audioSsrc.guess(packet.ssrc());
        FloorMessage message = packet.message();
        if (message instanceof FloorRequest request) {
            int priority = Math.min(requireNonNullElse(request.priority(), 0), sender.member.maxPriority());
            sender.onFloorRequest(new PendingRequest(from, priority, packet.trackInfo(), request.location()), nowNs);
        } else if (message instanceof FloorRelease) {
            sender.onFloorRelease(packet, nowNs);
        } else if (message instanceof FloorQueuePositionRequest) {
            return sender.onQueuePositionRequest(packet.trackInfo(), nowNs);
        } else if (message instanceof FloorAck ack) {
            sender.onFloorAck(ack.subtype());
        } else {
            return false;
        }
        return true;
    }

    /** Handles an RTP packet that has a payload. Returns whether to forward it. */
    public boolean media(Party from, long nowNs) {
        return general.participant(from).onMedia(nowNs);
    }

    /**
     * Works as {@link #media(Party, long)} does, and also takes the packet's SSRC. If the holder's is not the one that
     * Floor Taken named, the listener is sent Floor Taken again before this method returns.
     */
    public boolean media(Party from, long ssrc, long nowNs) {
        ParticipantInterface sender = general.participant(from);
        sender.audioSsrc.use(ssrc);
        if (general.holder() == from && general.mustCorrectFloorTaken(ssrc)) {
            repeatState(from.other(), nowNs);
        }
        return sender.onMedia(nowNs);
    }

    /** Gives the SSRC that a party will probably use for speech, in case it signalled none. 0 means unknown. */
    public void expectAudioSsrc(Party party, long ssrc) {
        general.participant(party).audioSsrc.guess(ssrc);
    }

    /** Handles the implicit floor request of a re-INVITE (mc_implicit_request). */
    public void implicitRequest(Party from, long nowNs) {
        general.participant(from).onFloorRequest(PendingRequest.implicit(from), nowNs);
    }

    /** Sets whether a party is in the emergency state. While either is, messages carry the Floor Indicator's bit D. */
    public void emergency(Party party, boolean emergency) {
        general.participant(party).emergency = emergency;
        caller.indicator = caller.emergency || callee.emergency ? FloorPacket.EMERGENCY_CALL : 0;
        callee.indicator = caller.indicator;
    }

    /** Sets whether a party is receive-only, in which case its floor requests are denied. */
    public void receiveOnly(Party party, boolean receiveOnly) {
        general.participant(party).receiveOnly = receiveOnly;
    }

    /** Applies a party's floor control parameters from a later offer and answer. */
    public void member(Party party, FloorMember member) {
        general.participant(party).member = member;
        general.participant(party).audioSsrc.signal(member.audioSsrc());
    }

    /** Tells a party who has the floor, because earlier messages may not have reached it. */
    public void repeatState(Party party, long nowNs) {
        // A client that pre-empts without queueing would mistake Floor Taken for a rejection.
        boolean awaitsGrant = general.queuedRequest(party) != null
                && !general.participant(party).member.queueing();
        if (!awaitsGrant) {
            general.sendFloorState(party, null, nowNs);
        }
    }

    /** Returns when the next timer expires, or {@link Deadlines#NEVER}. */
    public long nextDeadlineNs() {
        return Math.min(general.nextDeadlineNs(), Math.min(caller.nextDeadlineNs(), callee.nextDeadlineNs()));
    }

    /** Runs every timer that is due, in order. */
    public void advance(long nowNs) {
        for (long dueNs = nextDeadlineNs(); dueNs <= nowNs; dueNs = nextDeadlineNs()) {
            if (general.nextDeadlineNs() == dueNs) {
                general.expireNext(dueNs);
            } else {
                (caller.nextDeadlineNs() == dueNs ? caller : callee).expireNext(dueNs);
            }
        }
    }

    /** Call this when the call is released. Nothing is sent or forwarded afterwards, and no timer runs. */
    public void stop() {
        general.release();
    }

    /** Returns the party that has the floor, or null if nobody has it. */
    public @Nullable Party holder() {
        return general.holder();
    }

    /** Returns how many times the floor has been granted. */
    public int turns() {
        return general.turns();
    }
}

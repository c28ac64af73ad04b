package org.mcptt.client.media;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.floor.offnetwork.OffNetworkFloor;
import org.mcptt.floor.offnetwork.OffNetworkListener;
import org.mcptt.floor.offnetwork.OffNetworkTerms;
import org.mcptt.floor.packet.BadPacketException;
import org.mcptt.floor.packet.ControlPacket;
import org.mcptt.floor.packet.FloorCodec;
import org.mcptt.floor.packet.FloorMessage.FloorDeny;
import org.mcptt.floor.packet.FloorMessage.FloorGranted;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionInfo;
import org.mcptt.floor.packet.FloorMessage.FloorRevoke;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.packet.FloorMessageType;
import org.mcptt.floor.packet.FloorPacket;
import org.mcptt.floor.participant.FloorMachine;
import org.mcptt.floor.participant.FloorParticipant;
import org.mcptt.floor.participant.FloorTerms;
import org.mcptt.floor.participant.ParticipantState;
import org.mcptt.floor.participant.ParticipantTimers;
import org.mcptt.floor.timer.Deadlines;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the floor participant state machine (TS 24.380 6.2.4 or 7.2) on a scheduler, and converts its notifications to
 * events.
 */
final class FloorChannel implements OffNetworkListener {
    private static final Logger LOG = LoggerFactory.getLogger(FloorChannel.class);

    private final Scheduler scheduler;
    private final Consumer<byte[]> out;
    private final Consumer<Event> events;
    private final FloorMachine participant;
    private final LongConsumer opening;
    private final Runnable inactive;
    private final Alarm alarm;

    FloorChannel(Scheduler scheduler, long ssrc, FloorTerms terms, Consumer<byte[]> out, Consumer<Event> events) {
        FloorParticipant machine = new FloorParticipant(ssrc, ParticipantTimers.DEFAULT, this);
        this.scheduler = scheduler;
        this.out = out;
        this.events = events;
        this.alarm = new Alarm(scheduler);
        this.participant = machine;
        this.opening = nowNs -> machine.start(terms, nowNs);
        this.inactive = () -> {};
    }

    FloorChannel(
            Scheduler scheduler,
            long ssrc,
            OffNetworkTerms terms,
            Consumer<byte[]> out,
            Consumer<Event> events,
            Runnable inactive) {
        OffNetworkFloor machine = new OffNetworkFloor(ssrc, terms, this);
        this.scheduler = scheduler;
        this.out = out;
        this.events = events;
        this.alarm = new Alarm(scheduler);
        this.participant = machine;
        this.opening = machine::start;
        this.inactive = inactive;
    }

    void emergency(boolean on) {
        participant.emergency(on);
    }

    void start() {
        opening.accept(scheduler.nanoTime());
        rearm();
    }

    void press(int priority) {
        participant.press(priority, scheduler.nanoTime());
        rearm();
    }

    void release() {
        participant.release(scheduler.nanoTime());
        rearm();
    }

    void receive(byte[] datagram) {
        try {
            for (ControlPacket packet : FloorCodec.decode(datagram)) {
                if (packet instanceof FloorPacket floor) {
                    participant.receive(floor, scheduler.nanoTime());
                }
            }
        } catch (BadPacketException e) {
            LOG.debug("floor packet dropped: {}", e.getMessage());
        }
        rearm();
    }

    /** Notifies the state machine of received RTP, and returns whether to play it. */
    boolean admitsSpeech() {
        boolean play = participant.media(scheduler.nanoTime());
        rearm();
        return play;
    }

    void spoke() {
        participant.spoke(scheduler.nanoTime());
        rearm();
    }

    ParticipantState state() {
        return participant.state();
    }

    long audioSsrc() {
        return participant.audioSsrc();
    }

    void stop() {
        participant.stop();
        alarm.cancel();
    }

    private void rearm() {
        long dueNs = participant.nextDeadlineNs();
        if (dueNs == Deadlines.NEVER) {
            alarm.cancel();
            return;
        }
        alarm.set(Duration.ofNanos(Math.max(0, dueNs - scheduler.nanoTime())), () -> {
            participant.advance(Math.max(dueNs, scheduler.nanoTime()));
            rearm();
        });
    }

    @Override
    public void send(FloorPacket packet) {
        out.accept(FloorCodec.encode(packet));
    }

    @Override
    public void granted(FloorGranted grant) {
        events.accept(Event.of(EventType.FLOOR_GRANTED).with("seconds", grant.durationSeconds()));
    }

    /**
     * Accepts a grant for a queued request at once. Push-to-talk is still pressed, because a release would have
     * cancelled the request.
     */
    @Override
    public void grantOffered(FloorGranted grant) {
        participant.press(0, scheduler.nanoTime());
    }

    @Override
    public void taken(FloorTaken taken) {
        events.accept(Event.of(EventType.FLOOR_TAKEN).with("talker", taken.grantedParty()));
    }

    @Override
    public void idle() {
        events.accept(Event.of(EventType.FLOOR_IDLE));
    }

    @Override
    public void denied(FloorDeny deny) {
        events.accept(
                Event.of(EventType.FLOOR_DENIED).with("cause", deny.cause()).with("reason", deny.reason()));
    }

    @Override
    public void revoked(FloorRevoke revoke) {
        events.accept(
                Event.of(EventType.FLOOR_REVOKED).with("cause", revoke.cause()).with("reason", revoke.reason()));
    }

    @Override
    public void queued(FloorQueuePositionInfo position) {
        events.accept(
                position.position() == FloorQueuePositionInfo.NOT_QUEUED
                        ? Event.of(EventType.FLOOR_DENIED).with("reason", "the request is not in the queue")
                        : Event.of(EventType.FLOOR_QUEUED).with("position", position.position()));
    }

    @Override
    public void timedOut(FloorMessageType unanswered) {
        if (unanswered == FloorMessageType.REQUEST) {
            events.accept(Event.of(EventType.FLOOR_DENIED).with("reason", "the request was never answered"));
        }
    }

    @Override
    public void turnEnding(Duration left) {
        events.accept(Event.of(EventType.FLOOR_WARNING).with("seconds", left.toSeconds()));
    }

    @Override
    public void inactive() {
        inactive.run();
    }
}

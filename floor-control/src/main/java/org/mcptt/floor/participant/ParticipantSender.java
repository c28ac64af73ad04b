package org.mcptt.floor.participant;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.FloorMessage;
import org.mcptt.floor.packet.FloorMessage.FloorRelease;
import org.mcptt.floor.packet.FloorMessage.FloorRequest;
import org.mcptt.floor.packet.FloorMessageType;
import org.mcptt.floor.packet.FloorPacket;
import org.mcptt.floor.timer.Deadlines;

/** Sends a floor participant's messages, and retransmits the one that awaits an answer (T100, T101, T104). */
final class ParticipantSender {
    private final ParticipantTimers timers;
    private final ParticipantListener out;

    long ssrc;
    boolean emergency;

    private @Nullable FloorMessage awaiting;
    private int timesSent;
    private long deadlineNs = Deadlines.NEVER;

    ParticipantSender(long ssrc, ParticipantTimers timers, ParticipantListener out) {
        this.ssrc = ssrc;
        this.timers = timers;
        this.out = out;
    }

    void send(FloorMessage message) {
        boolean indicated = emergency && (message instanceof FloorRequest || message instanceof FloorRelease);
        out.send(new FloorPacket(ssrc, message).withIndicator(indicated ? FloorPacket.EMERGENCY_CALL : 0));
    }

    void sendUntilAnswered(FloorMessage message, long nowNs) {
        awaitAnswer(message, nowNs);
        send(message);
    }

    /** Starts the retransmission timer without sending. The message counts as sent once. */
    void awaitAnswer(FloorMessage message, long nowNs) {
        awaiting = message;
        timesSent = 1;
        deadlineNs = nowNs + interval(message).toNanos();
    }

    void answered() {
        awaiting = null;
        deadlineNs = Deadlines.NEVER;
    }

    long deadlineNs() {
        return deadlineNs;
    }

    /**
     * Retransmits the message and returns null. At the retransmission limit, gives up and returns the message's type.
     */
    @Nullable
    FloorMessageType expire() {
        FloorMessage message = requireNonNull(awaiting);
        if (timesSent >= limit(message)) {
            answered();
            return message.type();
        }
        timesSent++;
        deadlineNs += interval(message).toNanos();
        send(message);
        return null;
    }

    private Duration interval(FloorMessage message) {
        return switch (message.type()) {
            case REQUEST -> timers.request();
            case RELEASE -> timers.release();
            default -> timers.queuePosition();
        };
    }

    private int limit(FloorMessage message) {
        return switch (message.type()) {
            case REQUEST -> timers.requestLimit();
            case RELEASE -> timers.releaseLimit();
            default -> timers.queuePositionLimit();
        };
    }
}

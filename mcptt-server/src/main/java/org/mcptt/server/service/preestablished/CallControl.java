package org.mcptt.server.service.preestablished;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.SessionMessage;
import org.mcptt.floor.packet.SessionPacket;
import org.mcptt.server.media.SessionMedia;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/**
 * Sends a pre-established session's Connect and Disconnect messages, and retransmits them until they are acknowledged
 * (TS 24.380 9.3). A new message abandons the wait for the previous one's Acknowledgement.
 */
final class CallControl {
    /** Timers T55 and T56 of TS 24.380. */
    private static final Duration RETRANSMIT_INTERVAL = Duration.ofSeconds(2);

    /** The limit of counters C55 and C56 of TS 24.380. */
    private static final int MAX_TRANSMISSIONS = 3;

    private final SessionMedia media;
    private final Alarm retransmitTimer;
    private final long ssrc = ThreadLocalRandom.current().nextLong(1, 1L << 32);
    private @Nullable Consumer<Optional<Integer>> pendingResult;

    CallControl(Scheduler owner, SessionMedia media) {
        this.media = media;
        this.retransmitTimer = new Alarm(owner);
        media.onSessionControl(message -> {
            if (message instanceof SessionMessage.Acknowledgement acknowledgement) {
                finish(Optional.of(acknowledgement.reasonCode()));
            }
        });
    }

    /** Sends the message. {@code result} receives the Acknowledgement's reason code, or empty if none arrives. */
    void send(SessionMessage message, Consumer<Optional<Integer>> result) {
        pendingResult = result;
        transmit(new SessionPacket(ssrc, true, message), 1);
    }

    void stop() {
        pendingResult = null;
        retransmitTimer.cancel();
    }

    private void transmit(SessionPacket packet, int count) {
        if (count > MAX_TRANSMISSIONS) {
            finish(Optional.empty());
        } else {
            retransmitTimer.set(RETRANSMIT_INTERVAL, () -> transmit(packet, count + 1));
            media.send(packet);
        }
    }

    private void finish(Optional<Integer> code) {
        Consumer<Optional<Integer>> result = pendingResult;
        stop();
        if (result != null) {
            result.accept(code);
        }
    }
}

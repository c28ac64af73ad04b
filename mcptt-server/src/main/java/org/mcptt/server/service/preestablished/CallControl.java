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

/** Sends Connect and Disconnect until they are acknowledged (TS 24.380 9.3). A new message ends the wait for the last. */
final class CallControl {
    /** T55 and T56. */
    private static final Duration REPEAT = Duration.ofSeconds(2);

    /** C55 and C56. */
    private static final int MAX_TRANSMISSIONS = 3;

    private final SessionMedia media;
    private final Alarm repeat;
    private final long ssrc = ThreadLocalRandom.current().nextLong(1, 1L << 32);
    private @Nullable Consumer<Optional<Integer>> waiting;

    CallControl(Scheduler owner, SessionMedia media) {
        this.media = media;
        this.repeat = new Alarm(owner);
        media.onSessionControl(message -> {
            if (message instanceof SessionMessage.Acknowledgement acknowledgement) {
                finish(Optional.of(acknowledgement.reasonCode()));
            }
        });
    }

    /** {@code result} gets the reason code, or nothing if no Acknowledgement came. */
    void send(SessionMessage message, Consumer<Optional<Integer>> result) {
        waiting = result;
        transmit(new SessionPacket(ssrc, true, message), 1);
    }

    void stop() {
        waiting = null;
        repeat.cancel();
    }

    private void transmit(SessionPacket packet, int count) {
        if (count > MAX_TRANSMISSIONS) {
            finish(Optional.empty());
        } else {
            repeat.set(REPEAT, () -> transmit(packet, count + 1));
            media.send(packet);
        }
    }

    private void finish(Optional<Integer> code) {
        Consumer<Optional<Integer>> result = waiting;
        stop();
        if (result != null) {
            result.accept(code);
        }
    }
}

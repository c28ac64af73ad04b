package org.mcptt.client.access;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.time.Duration;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Link;

/** Keeps the way from the server open (RFC 5626 3.5.1), and notices when its connection has gone. */
final class FlowKeeper {
    private static final Duration WATCH = Duration.ofSeconds(1);

    private final Duration pause;
    private final Runnable closed;
    private final Alarm ping;
    private final Alarm watch;

    FlowKeeper(Scheduler scheduler, Duration pause, Runnable closed) {
        this.pause = pause;
        this.closed = closed;
        this.ping = new Alarm(scheduler);
        this.watch = new Alarm(scheduler);
    }

    /** The link that a registration took. */
    void keep(Link link) {
        pingLater(link);
        if (link.transport().isReliable()) {
            watch(link);
        }
    }

    void stop() {
        ping.cancel();
        watch.cancel();
    }

    private void pingLater(Link link) {
        ping.set(pause, () -> {
            link.send("\r\n\r\n".getBytes(US_ASCII));
            pingLater(link);
        });
    }

    private void watch(Link link) {
        watch.set(WATCH, () -> {
            if (link.isOpen()) {
                watch(link);
            } else {
                stop();
                closed.run();
            }
        });
    }
}

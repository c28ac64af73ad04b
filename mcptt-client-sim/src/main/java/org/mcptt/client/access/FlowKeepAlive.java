package org.mcptt.client.access;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.time.Duration;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Link;

/** Sends CRLF keep-alives on the SIP flow (RFC 5626 3.5.1), and detects that its connection has closed. */
final class FlowKeepAlive {
    private static final Duration CONNECTION_CHECK_INTERVAL = Duration.ofSeconds(1);

    private final Duration interval;
    private final Runnable onClosed;
    private final Alarm ping;
    private final Alarm connectionCheck;

    FlowKeepAlive(Scheduler scheduler, Duration interval, Runnable onClosed) {
        this.interval = interval;
        this.onClosed = onClosed;
        this.ping = new Alarm(scheduler);
        this.connectionCheck = new Alarm(scheduler);
    }

    /** Starts keep-alives on the link that the REGISTER used. */
    void start(Link link) {
        pingLater(link);
        if (link.transport().isReliable()) {
            checkConnectionLater(link);
        }
    }

    void stop() {
        ping.cancel();
        connectionCheck.cancel();
    }

    private void pingLater(Link link) {
        ping.set(interval, () -> {
            link.send("\r\n\r\n".getBytes(US_ASCII));
            pingLater(link);
        });
    }

    private void checkConnectionLater(Link link) {
        connectionCheck.set(CONNECTION_CHECK_INTERVAL, () -> {
            if (link.isOpen()) {
                checkConnectionLater(link);
            } else {
                stop();
                onClosed.run();
            }
        });
    }
}

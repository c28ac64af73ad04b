package org.mcptt.client.access;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.time.Duration;
import java.util.Optional;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.message.Via;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Link;

/**
 * Sends CRLF keep-alives on the SIP flow (RFC 5626 3.5.1), and detects that its connection has closed or that a NAT has
 * given it another address.
 */
final class FlowKeepAlive {
    private static final Duration CONNECTION_CHECK_INTERVAL = Duration.ofMillis(200);

    private final Duration interval;
    private final Runnable onClosed;
    private final Alarm ping;
    private final Alarm connectionCheck;
    private Optional<String> registeredFrom = Optional.empty();

    FlowKeepAlive(Scheduler scheduler, Duration interval, Runnable onClosed) {
        this.interval = interval;
        this.onClosed = onClosed;
        this.ping = new Alarm(scheduler);
        this.connectionCheck = new Alarm(scheduler);
    }

    /** Starts keep-alives on the link that the REGISTER used. */
    void start(Link link, SipResponse registered) {
        registeredFrom = sourceIn(registered);
        pingLater(link);
        if (link.transport().isReliable()) {
            checkConnectionLater(link);
        }
    }

    /** Returns whether the response shows that its request came from another address than the last REGISTER. */
    boolean hasMoved(SipResponse response) {
        return registeredFrom.isPresent()
                && sourceIn(response).isPresent()
                && !sourceIn(response).equals(registeredFrom);
    }

    /** Returns the address and port from which the server saw the request come (RFC 3581). */
    private static Optional<String> sourceIn(SipResponse response) {
        if (response.isLocal()) {
            return Optional.empty();
        }
        Via via = response.topVia();
        return via.parameters()
                .get("rport")
                .filter(Syntax::isDigits)
                .map(port -> via.parameters().get("received").orElse(via.host()) + " " + port);
    }

    void stop() {
        registeredFrom = Optional.empty();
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

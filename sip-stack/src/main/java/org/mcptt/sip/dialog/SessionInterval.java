package org.mcptt.sip.dialog;

import java.time.Duration;
import java.util.Optional;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.Parameters;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Syntax;

/**
 * What was agreed about refreshing a session (RFC 4028).
 *
 * @param seconds 0 if the session has no timer
 */
public record SessionInterval(long seconds, boolean weRefresh) {
    static final long MINIMUM = 90;
    static final long USUAL = 1800;
    static final SessionInterval NONE = new SessionInterval(0, false);

    /** RFC 4028 9. Throws {@link BadMessageException} for the 422. */
    static SessionInterval answering(SipRequest request) {
        boolean supported = supportsTimer(request);
        Optional<Long> asked = secondsIn(request, "Session-Expires");
        if (asked.isEmpty()) {
            return supported
                    ? new SessionInterval(
                            Math.max(USUAL, secondsIn(request, "Min-SE").orElse(0L)), false)
                    : NONE;
        }
        if (supported && asked.get() < MINIMUM) {
            throw new BadMessageException(
                    422, "Session-Expires is below " + MINIMUM, Headers.of("Min-SE", String.valueOf(MINIMUM)));
        }
        return new SessionInterval(Math.max(MINIMUM, asked.get()), !supported || refresherIs("uas", request));
    }

    /** RFC 4028 7.2. */
    static SessionInterval answered(SipResponse response) {
        return secondsIn(response, "Session-Expires")
                .map(given -> new SessionInterval(Math.max(MINIMUM, given), !refresherIs("uas", response)))
                .orElse(NONE);
    }

    /** The request to send after a 422, unless that asks for no more than it had (RFC 4028 7.3). */
    static Optional<Headers> raised(SipRequest request, SipResponse tooSmall) {
        long had = secondsIn(request, "Session-Expires").orElse(0L);
        return secondsIn(tooSmall, "Min-SE")
                .filter(least -> tooSmall.status() == 422 && least > had)
                .map(String::valueOf)
                .map(least ->
                        request.headers().replace("Session-Expires", least).replace("Min-SE", least));
    }

    /** For the 2xx to {@code request}. */
    Headers responseHeaders(SipRequest request) {
        if (seconds == 0) {
            return Headers.NONE;
        }
        Headers headers = Headers.of("Session-Expires", seconds + ";refresher=" + (weRefresh ? "uas" : "uac"));
        return supportsTimer(request) ? headers.with("Require", "timer") : headers;
    }

    /** For a re-INVITE or an UPDATE of ours. {@code minimum} is the dialog's Min-SE, or 0. */
    Headers requestHeaders(long minimum) {
        Headers headers = seconds == 0
                ? Headers.NONE
                : Headers.of(
                        "Session-Expires", Math.max(seconds, minimum) + ";refresher=" + (weRefresh ? "uac" : "uas"));
        return minimum == 0 ? headers : headers.with("Min-SE", String.valueOf(minimum));
    }

    Duration untilRefresh() {
        return Duration.ofSeconds(seconds).dividedBy(2);
    }

    /** RFC 4028 10: a little early, so that the BYE still finds its way through NATs. */
    Duration untilExpiry() {
        return Duration.ofSeconds(weRefresh ? seconds : seconds - Math.min(32, seconds / 3));
    }

    private static boolean supportsTimer(SipRequest request) {
        return request.headers().lists("Supported", "timer")
                || request.headers().lists("Require", "timer");
    }

    private static boolean refresherIs(String role, SipMessage message) {
        return Parameters.of(message.header("Session-Expires").orElse(""))
                .get("refresher")
                .orElse("")
                .equalsIgnoreCase(role);
    }

    /** An unreadable value counts as none: a call can do without it. */
    static Optional<Long> secondsIn(SipMessage message, String header) {
        return message.header(header)
                .map(Syntax::withoutParameters)
                .filter(Syntax::isDigits)
                .map(value -> Syntax.seconds(header, value));
    }
}

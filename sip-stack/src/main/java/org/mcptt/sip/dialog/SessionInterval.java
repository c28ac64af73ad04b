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
 * The negotiated session timer (RFC 4028): its interval, and which side refreshes.
 *
 * @param seconds the session interval, or 0 if the session has no timer
 */
public record SessionInterval(long seconds, boolean weRefresh) {
    static final long MIN_SECONDS = 90;
    static final long DEFAULT_SECONDS = 1800;
    static final SessionInterval NONE = new SessionInterval(0, false);

    /**
     * Negotiates the timer as a UAS (RFC 4028 9). Throws {@link BadMessageException} with 422 if the interval is too
     * small.
     */
    static SessionInterval answering(SipRequest request) {
        boolean supported = supportsTimer(request);
        Optional<Long> asked = secondsIn(request, "Session-Expires");
        if (asked.isEmpty()) {
            return supported
                    ? new SessionInterval(
                            Math.max(
                                    DEFAULT_SECONDS,
                                    secondsIn(request, "Min-SE").orElse(0L)),
                            false)
                    : NONE;
        }
        if (supported && asked.get() < MIN_SECONDS) {
            throw new BadMessageException(
                    422, "Session-Expires is below " + MIN_SECONDS, Headers.of("Min-SE", String.valueOf(MIN_SECONDS)));
        }
        return new SessionInterval(Math.max(MIN_SECONDS, asked.get()), !supported || refresherIs("uas", request));
    }

    /** Reads the timer from a 2xx, as a UAC (RFC 4028 7.2). */
    static SessionInterval answered(SipResponse response) {
        return secondsIn(response, "Session-Expires")
                .map(given -> new SessionInterval(Math.max(MIN_SECONDS, given), !refresherIs("uas", response)))
                .orElse(NONE);
    }

    /**
     * Returns the headers for the retry after a 422, or empty unless its Min-SE is above what we asked for (RFC 4028
     * 7.3).
     */
    static Optional<Headers> raised(SipRequest request, SipResponse tooSmall) {
        long requested = secondsIn(request, "Session-Expires").orElse(0L);
        return secondsIn(tooSmall, "Min-SE")
                .filter(minSe -> tooSmall.status() == 422 && minSe > requested)
                .map(String::valueOf)
                .map(minSe ->
                        request.headers().replace("Session-Expires", minSe).replace("Min-SE", minSe));
    }

    /** Returns the session timer headers for the 2xx to {@code request}. */
    Headers responseHeaders(SipRequest request) {
        if (seconds == 0) {
            return Headers.NONE;
        }
        Headers headers = Headers.of("Session-Expires", seconds + ";refresher=" + (weRefresh ? "uas" : "uac"));
        return supportsTimer(request) ? headers.with("Require", "timer") : headers;
    }

    /** Returns the session timer headers for our re-INVITE or UPDATE. {@code minimum} is the dialog's Min-SE, or 0. */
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

    /**
     * If the peer refreshes, the session expires a little early, so that the BYE still gets through NATs (RFC 4028 10).
     */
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

    /** Reads a numeric header. A malformed value counts as absent, because the call can go on without it. */
    static Optional<Long> secondsIn(SipMessage message, String header) {
        return message.header(header)
                .map(Syntax::withoutParameters)
                .filter(Syntax::isDigits)
                .map(value -> Syntax.seconds(header, value));
    }
}

package org.mcptt.client.access;

import java.math.BigInteger;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.message.Warning;

/**
 * Describes a SIP failure response to the user, with its status, MCPTT warning code and reason text.
 *
 * <p>Internal: this type is not part of the client's API.
 *
 * @param warning the MCPTT warning code (TS 24.379 4.4)
 */
public record Refusal(int status, @Nullable Integer warning, String reason) {
    private static final BigInteger MAX_RETRY_AFTER_SECONDS = BigInteger.valueOf(86_400);

    public static Refusal of(SipResponse response) {
        for (Warning warning : response.warnings()) {
            if (warning.mcpttCode().isPresent()) {
                String text = warning.text().substring(3).strip();
                return new Refusal(
                        response.status(), warning.mcpttCode().get(), text.isEmpty() ? reasonText(response) : text);
            }
        }
        boolean challenge = response.status() == 401 || response.status() == 407;
        return new Refusal(
                response.status(),
                null,
                challenge
                        ? "the password is wrong or missing"
                        : response.warnings().stream()
                                .map(Warning::text)
                                .findFirst()
                                .orElse(reasonText(response)));
    }

    /** Returns the response's Retry-After, without any comment and parameters (RFC 3261 20.33), and at most a day. */
    public static Optional<Duration> retryAfter(SipResponse response) {
        return response.header("Retry-After")
                .map(value -> value.strip().split("[\\s(;]", 2)[0])
                .filter(Syntax::isDigits)
                .map(digits -> Duration.ofSeconds(
                        new BigInteger(digits).min(MAX_RETRY_AFTER_SECONDS).longValue()));
    }

    /** Adds the status, the warning and the reason to an event. */
    public Event describe(Event event) {
        return event.with("status", status).with("warning", warning).with("reason", reason);
    }

    /** Builds the {@code refused} event for the named request. */
    public Event event(String request) {
        return describe(Event.of(EventType.REFUSED).with("request", request));
    }

    private static String reasonText(SipResponse response) {
        if (response.isLocal() || !response.header("CSeq").orElse("").endsWith("INVITE")) {
            return response.reason();
        }
        return switch (response.status()) {
            case 404 -> "the user is unknown or not registered";
            case 408, 480 -> "no answer, or not available";
            case 486, 600 -> "the user is busy";
            case 488, 606 -> "no codec in common";
            case 603 -> "the user declined";
            default -> response.reason();
        };
    }

    @Override
    public String toString() {
        return status + (warning == null ? "" : "/" + warning) + " " + reason;
    }
}

package org.mcptt.server.call;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.Syntax;

/**
 * The IMS charging identifier (ICID) of a call, by which an operator matches our record of it with those of the core
 * (RFC 7315 4.6).
 *
 * @param text the {@code icid-value} as it was received, with its quotes if it had any
 */
public record ChargingId(String text) {
    private static final String HEADER = "P-Charging-Vector";
    private static final int MAX_LENGTH = 240;

    /** The value is a quoted string or a token. Some cores also leave base64 unquoted. */
    private static final Pattern PARAMETER =
            Pattern.compile("(?i)icid-value\\s*=\\s*(\"[ -~&&[^\"\\\\]]+\"|[!-~&&[^\",;\\\\]]+)");

    /** Returns the request's ICID. A malformed one counts as absent, because the call can go on without it. */
    public static Optional<ChargingId> in(SipRequest request) {
        return request.header(HEADER).stream()
                .flatMap(vector -> Syntax.split(vector, ';').stream())
                .map(PARAMETER::matcher)
                .filter(Matcher::matches)
                .map(parameter -> new ChargingId(parameter.group(1)))
                .filter(id -> id.text().length() <= MAX_LENGTH)
                .findFirst();
    }

    /** Returns the identifier without quotes, for the call detail record. */
    public String value() {
        return Syntax.unquote(text);
    }

    /** Returns a P-Charging-Vector with only this identifier. The other parameters describe a single hop. */
    public Headers toHeader() {
        return Headers.of(HEADER, "icid-value=" + text);
    }
}

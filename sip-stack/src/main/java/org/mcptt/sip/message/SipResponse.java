package org.mcptt.sip.message;

import java.util.List;
import java.util.Optional;

/**
 * An immutable SIP response. One created by {@link #of} lacks the headers that are copied from the request; the server
 * transaction adds them.
 */
public final class SipResponse extends SipMessage {
    private final int status;
    private final String reason;

    SipResponse(int status, String reason, Headers headers, byte[] body) {
        super(headers, body);
        this.status = status;
        this.reason = reason;
    }

    public static SipResponse of(int status) {
        return new SipResponse(status, ReasonPhrases.of(status), Headers.NONE, NO_BODY);
    }

    /**
     * Creates a local substitute for a response that will never arrive, as after a timeout or a transport error
     * (RFC 3261 8.1.3.1). Its reason phrase is the cause.
     */
    public static SipResponse local(int status, String cause) {
        return new SipResponse(status, cause, Headers.NONE, NO_BODY);
    }

    /** Returns whether the response was created locally and not received. */
    public boolean isLocal() {
        return header("Via").isEmpty();
    }

    public int status() {
        return status;
    }

    public String reason() {
        return reason;
    }

    public boolean isProvisional() {
        return status < 200;
    }

    public boolean isSuccess() {
        return status / 100 == 2;
    }

    @Override
    public String startLine() {
        return "SIP/2.0 " + status + " " + reason;
    }

    public SipResponse with(String name, String value) {
        return withHeaders(headers().with(name, value));
    }

    public SipResponse with(Headers more) {
        return withHeaders(headers().with(more));
    }

    public SipResponse withHeaders(Headers all) {
        return new SipResponse(status, reason, all, body());
    }

    public SipResponse withBody(Body body) {
        return new SipResponse(status, reason, headers().with(body.headers()), body.octets());
    }

    public SipResponse withWarning(String agent, String text) {
        return with("Warning", new Warning(agent, text).toString());
    }

    SipResponse withReason(String phrase) {
        return new SipResponse(status, Syntax.sanitise(phrase), headers(), body());
    }

    /** Returns the Warning headers, skipping any that are malformed. */
    public List<Warning> warnings() {
        return headers().items("Warning").stream()
                .map(Warning::parse)
                .flatMap(Optional::stream)
                .toList();
    }
}

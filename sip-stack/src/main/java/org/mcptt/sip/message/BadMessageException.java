package org.mcptt.sip.message;

import static java.util.Objects.requireNonNull;

/**
 * Signals a malformed or unacceptable message. If it is thrown while a request is handled, it becomes the error
 * response.
 */
public final class BadMessageException extends RuntimeException {
    private final int status;
    private final transient Headers headers;

    /** Creates an exception with the status 400. */
    public BadMessageException(String cause) {
        this(400, cause);
    }

    public BadMessageException(int status, String cause) {
        this(status, cause, Headers.NONE);
    }

    /** Creates an exception whose response carries the headers that its status requires, such as Min-SE in a 422. */
    public BadMessageException(int status, String cause, Headers headers) {
        super(cause, null, false, false);
        this.status = status;
        this.headers = headers;
    }

    public int status() {
        return status;
    }

    @Override
    public String getMessage() {
        return requireNonNull(super.getMessage());
    }

    /**
     * Builds the error response. The cause is given in a Warning from {@code agent}, and for a 400 also in the reason
     * phrase (RFC 3261 21.4.1).
     */
    public SipResponse toResponse(String agent) {
        SipResponse response = SipResponse.of(status).with(headers).withWarning(agent, getMessage());
        return status == 400 ? response.withReason("Bad Request (" + getMessage() + ")") : response;
    }
}

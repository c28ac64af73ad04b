package org.mcptt.sip.message;

import static java.util.Objects.requireNonNull;

/** A message that cannot be served as it stands. Thrown while a request is handled, it becomes the 4xx answer. */
public final class BadMessageException extends RuntimeException {
    private final int status;
    private final transient Headers headers;

    /** A 400. */
    public BadMessageException(String cause) {
        this(400, cause);
    }

    public BadMessageException(int status, String cause) {
        this(status, cause, Headers.NONE);
    }

    /** With the headers that the status calls for, such as Min-SE on a 422. */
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

    /** The answer, with the cause in a Warning from {@code agent}, and for a 400 in the reason (RFC 3261 21.4.1). */
    public SipResponse toResponse(String agent) {
        SipResponse response = SipResponse.of(status).with(headers).withWarning(agent, getMessage());
        return status == 400 ? response.withReason("Bad Request (" + getMessage() + ")") : response;
    }
}

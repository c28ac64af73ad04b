package org.mcptt.sip.transaction;

import java.util.Optional;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transport.Link;

/** Serves the requests that belong to no dialog, on the endpoint's thread. */
public interface RequestHandler {
    /** May answer any request but an ACK statelessly, before a transaction exists. Such a request costs no memory. */
    default Optional<SipResponse> screen(SipRequest request, Link source) {
        return Optional.empty();
    }

    /** Must make sure that the request gets a final response, or throw {@link BadMessageException}. */
    void onRequest(ServerTransaction transaction);

    /** Classifies a request outside any dialog. If the result is empty it is served at once; otherwise it is queued, and may be shed. */
    default Optional<Triage> triage(SipRequest request, Link source) {
        return Optional.empty();
    }

    /**
     * Takes a request whose dialog or transaction is not known here, but may be known to another process. It must run
     * {@code unknown} on this thread unless that process has served the request.
     */
    default void stray(SipRequest request, Link source, Runnable unknown) {
        unknown.run();
    }

    /** Whether a request outside any dialog is to be treated as {@link #stray} before it is served here. */
    default boolean isStray(SipRequest request, Link source) {
        return false;
    }

    /** The stateless response to a request that is shed in an overload. */
    default SipResponse shed(SipRequest request) {
        return SipResponse.of(503);
    }
}

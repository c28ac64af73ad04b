package org.mcptt.sip.transaction;

import java.util.Optional;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transport.Link;

/** Serves the requests that belong to no dialog, on the endpoint's thread. */
public interface RequestHandler {
    /** An answer that needs no state, for any request but ACK. A request that gets one costs no memory. */
    default Optional<SipResponse> screen(SipRequest request, Link source) {
        return Optional.empty();
    }

    /** Must see that the request gets a final response, or throw {@link BadMessageException}. */
    void onRequest(ServerTransaction transaction);

    /** For a request that would start something. Empty serves it at once; otherwise it waits its turn, and may be shed. */
    default Optional<Triage> triage(SipRequest request, Link source) {
        return Optional.empty();
    }

    /**
     * For a request in a dialog or a transaction that is not known here, but may be in another process. Runs {@code unknown}
     * on this thread unless it has been served there.
     */
    default void stray(SipRequest request, Link source, Runnable unknown) {
        unknown.run();
    }

    /** Whether a request outside any dialog is to be treated as {@link #stray} before it is served here. */
    default boolean isStray(SipRequest request, Link source) {
        return false;
    }

    /** The answer, which costs no memory, to a request that there is no time for. */
    default SipResponse shed(SipRequest request) {
        return SipResponse.of(503);
    }
}

package org.mcptt.sip.transaction;

import java.util.Optional;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transport.Link;

/** Serves the requests inside a dialog. */
public interface DialogHandler {
    /** Whether requests from this source are served. Others get 403, unless {@link #screen} decides otherwise. */
    boolean trusts(Link source);

    /** May refuse any request but an ACK statelessly, before a transaction exists. */
    default Optional<SipResponse> screen(SipRequest request, Link source) {
        return trusts(source) ? Optional.empty() : Optional.of(SipResponse.of(403));
    }

    /** Must make sure that the request gets a final response, or throw {@link BadMessageException}. */
    void onRequest(ServerTransaction transaction);

    /** Takes the ACK of a 2xx. */
    default void onAck(SipRequest ack) {}
}

package org.mcptt.sip.transaction;

import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.transport.Link;

/** Serves the requests inside a dialog. */
public interface DialogHandler {
    /** Whether requests from this source are served. Others get 403. */
    boolean trusts(Link source);

    /** Must make sure that the request gets a final response, or throw {@link BadMessageException}. */
    void onRequest(ServerTransaction transaction);

    /** Takes the ACK of a 2xx. */
    default void onAck(SipRequest ack) {}
}

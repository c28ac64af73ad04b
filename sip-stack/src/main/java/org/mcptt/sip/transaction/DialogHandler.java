package org.mcptt.sip.transaction;

import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.transport.Link;

/** Serves the requests inside a dialog. */
public interface DialogHandler {
    /** Whether requests from there count. Others get 403. */
    boolean trusts(Link source);

    /** Must see that the request gets a final response, or throw {@link BadMessageException}. */
    void onRequest(ServerTransaction transaction);

    /** The ACK of a 2xx. */
    default void onAck(SipRequest ack) {}
}

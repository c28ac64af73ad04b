package org.mcptt.sip.dialog;

import java.util.List;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Link;

/**
 * A user agent that is attached without a proxy, and that may reconnect or change its address during a dialog. The
 * dialog sends to it on its current flow, whatever its Contact says. The methods are called on the dialog's thread.
 */
public interface MobilePeer {
    /** Returns the flow on which the peer last proved who it is. */
    Flow flow();

    /** Returns the flows that may lead to the peer. They are tried when {@link #flow} is broken or silent. */
    List<Flow> fallbacks();

    /**
     * Checks a request from a source that the dialog does not trust. Throws {@link BadMessageException} with a
     * challenge or a refusal, unless the request proves to be the peer's.
     */
    void authenticate(SipRequest request, Link source);

    /** Records that the dialog has found the peer at this source, which {@code flow} leads back to. */
    void moveTo(Flow flow, Link source);

    /**
     * Runs {@code changed} on the dialog's thread whenever the flow or the fallbacks may have changed, until the
     * returned task is run.
     */
    Runnable watch(Runnable changed);
}

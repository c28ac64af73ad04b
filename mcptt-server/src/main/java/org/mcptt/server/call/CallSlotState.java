package org.mcptt.server.call;

import org.mcptt.server.identity.registry.Binding;
import org.mcptt.server.support.WireName;

/**
 * A seat as plain data, on whichever member it is.
 *
 * @param peerId whom the user talks to; empty until the call is answered
 * @param callId of the user's own leg; likewise
 */
@WireName("Place")
public record CallSlotState(Binding binding, CallAttemptState call, String peerId, String callId) {

    public CallAttempt attempt() {
        return call.restore();
    }

    public boolean isEstablished() {
        return !peerId.isEmpty();
    }
}

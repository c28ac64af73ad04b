package org.mcptt.server.call;

import org.mcptt.server.identity.registry.Binding;
import org.mcptt.server.support.WireName;

/**
 * An immutable copy of a {@link CallSlot}, which may be on this member or on another.
 *
 * @param peerId the other party of the call; empty until the call is answered
 * @param callId the Call-ID of the user's own leg; empty until the call is answered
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

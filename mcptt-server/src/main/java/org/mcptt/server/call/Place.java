package org.mcptt.server.call;

import org.mcptt.server.registry.Binding;
import org.mcptt.server.state.WireName;

/**
 * A seat as plain data, on whichever member it is.
 *
 * @param peerId whom the user talks to; empty until the call is answered
 * @param callId of the user's own leg; likewise
 */
@WireName("Place")
public record Place(Binding binding, AttemptState call, String peerId, String callId) {

    public Attempt attempt() {
        return call.restore();
    }

    public boolean isTalking() {
        return !peerId.isEmpty();
    }
}

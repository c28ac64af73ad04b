package org.mcptt.server.call;

import java.time.Instant;

/**
 * What is known of a call from its first request on.
 *
 * @param id short, and also the session identity in our Contact
 * @param callerId the MCPTT ID, or the public identity of a caller who has none
 */
public record CallAttempt(String id, Instant started, String callerId, String callId, CallAttributes attributes) {

    /** Returns the call's current priority. May be called from any thread. */
    public Priority priority() {
        return attributes.priority();
    }
}

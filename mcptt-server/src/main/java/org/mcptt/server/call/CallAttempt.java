package org.mcptt.server.call;

import java.time.Instant;

/**
 * Identifies a call from its first request on, whether or not the call is ever answered.
 *
 * @param id a short ID, which is also part of the session identity in our Contact header
 * @param callerId the caller's MCPTT ID, or the public identity of a caller who has none
 * @param callId the SIP Call-ID of the caller's first request
 */
public record CallAttempt(String id, Instant started, String callerId, String callId, CallAttributes attributes) {

    /** Returns the call's current priority. May be called from any thread. */
    public Priority priority() {
        return attributes.priority();
    }
}

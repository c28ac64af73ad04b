package org.mcptt.server.call;

import org.mcptt.server.support.WireName;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipResponse;

/**
 * The reason for a release that is ordered from outside the call, possibly from another member.
 *
 * @param preemption true if an emergency call pre-empts the call, and false if the operator ends it
 */
@WireName("Dismissal")
public record ForcedRelease(String reason, boolean preemption) {

    /** The Reason header for pre-emption (RFC 4411). */
    private static final Headers PREEMPTION = Headers.of("Reason", "preemption;cause=1;text=\"UA Preemption\"");

    public ReleaseCause cause() {
        return preemption
                ? ReleaseCause.of(Outcome.ENDED, reason, SipResponse.of(486)).with(PREEMPTION)
                : ReleaseCause.byOperator(reason);
    }
}

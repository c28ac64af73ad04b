package org.mcptt.server.call;

import org.mcptt.server.support.WireName;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipResponse;

/**
 * An ending that comes from outside a call, and so perhaps from another member.
 *
 * @param preemption whether an emergency brings it about, and not the operator
 */
@WireName("Dismissal")
public record ForcedRelease(String reason, boolean preemption) {

    /** RFC 4411. */
    private static final Headers PREEMPTION = Headers.of("Reason", "preemption;cause=1;text=\"UA Preemption\"");

    public ReleaseCause cause() {
        return preemption
                ? ReleaseCause.of(Outcome.ENDED, reason, SipResponse.of(486)).with(PREEMPTION)
                : ReleaseCause.byOperator(reason);
    }
}

package org.mcptt.server.call;

import org.mcptt.server.state.WireName;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipResponse;

/**
 * An ending that comes from outside a call, and so perhaps from another member.
 *
 * @param preemption whether an emergency brings it about, and not the operator
 */
@WireName("Dismissal")
public record Dismissal(String reason, boolean preemption) {

    /** RFC 4411. */
    private static final Headers PREEMPTION = Headers.of("Reason", "preemption;cause=1;text=\"UA Preemption\"");

    public Ending ending() {
        return preemption
                ? Ending.of(Outcome.ENDED, reason, SipResponse.of(486)).with(PREEMPTION)
                : Ending.byOperator(reason);
    }
}

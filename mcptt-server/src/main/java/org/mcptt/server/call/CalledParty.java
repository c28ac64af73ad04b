package org.mcptt.server.call;

import java.util.List;
import org.mcptt.server.support.WireName;

/**
 * Describes the callee for the call detail record (CDR): who was invited, and in which commencement mode.
 *
 * @param callId the Call-ID of the callee's leg; empty if no leg was created
 * @param modeReason why that commencement mode was chosen, as text for the operator
 */
@WireName("Invitee")
public record CalledParty(String id, String callId, CommencementMode commencement, String modeReason) {
    /** Describes the callee of a call that has no callee's leg, from the targets of its request. */
    public static CalledParty of(List<String> targets) {
        return new CalledParty(String.join(",", targets), "", CommencementMode.UNSPECIFIED, "");
    }
}

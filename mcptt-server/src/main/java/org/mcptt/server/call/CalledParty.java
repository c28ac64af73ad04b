package org.mcptt.server.call;

import java.util.List;
import org.mcptt.server.support.WireName;

/**
 * The callee as a call record names it.
 *
 * @param callId of the callee's leg; empty if there never was one
 * @param modeReason why that commencement, in an operator's words
 */
@WireName("Invitee")
public record CalledParty(String id, String callId, CommencementMode commencement, String modeReason) {
    /** Of a call that has no leg. */
    public static CalledParty of(List<String> targets) {
        return new CalledParty(String.join(",", targets), "", CommencementMode.UNSPECIFIED, "");
    }
}

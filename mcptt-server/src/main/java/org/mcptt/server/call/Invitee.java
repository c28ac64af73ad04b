package org.mcptt.server.call;

import java.util.List;
import org.mcptt.server.commencement.Commencement;
import org.mcptt.server.state.WireName;

/**
 * The callee as a call record names it.
 *
 * @param callId of the callee's leg; empty if there never was one
 * @param modeReason why that commencement, in an operator's words
 */
@WireName("Invitee")
public record Invitee(String id, String callId, Commencement commencement, String modeReason) {
    /** Of a call that has no leg. */
    public static Invitee of(List<String> targets) {
        return new Invitee(String.join(",", targets), "", Commencement.UNSPECIFIED, "");
    }
}

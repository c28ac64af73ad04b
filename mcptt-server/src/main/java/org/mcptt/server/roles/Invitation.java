package org.mcptt.server.roles;

import org.mcptt.server.commencement.Commencement;
import org.mcptt.server.routing.Destination;
import org.mcptt.sip.body.McpttInfo;

/**
 * What the roles decided: whom to invite, where, and how.
 *
 * @param commencement unspecified only towards a partner
 */
public record Invitation(CallRequest request, String calleeId, Destination destination, Commencement commencement) {
    /** The callee's mcptt-info. Nothing of the caller's own body is passed on unchecked. */
    public McpttInfo info() {
        return McpttInfo.EMPTY
                .with(McpttInfo.Element.SESSION_TYPE, "private")
                .with(McpttInfo.Element.REQUEST_URI, calleeId)
                .with(McpttInfo.Element.CALLING_USER_ID, request.callerId());
    }
}

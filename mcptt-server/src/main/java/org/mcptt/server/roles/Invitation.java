package org.mcptt.server.roles;

import java.util.Optional;
import org.mcptt.server.commencement.Commencement;
import org.mcptt.server.routing.Destination;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;

/**
 * What the roles decided: whom to invite, where, and how.
 *
 * @param commencement unspecified only towards a partner
 */
public record Invitation(CallRequest request, String calleeId, Destination destination, Commencement commencement) {
    /** Absent if the callee is a partner's user. */
    public Optional<Destination.Local> local() {
        return destination instanceof Destination.Local local ? Optional.of(local) : Optional.empty();
    }

    /** What the callee is told, but for the mode. */
    public Extras extras() {
        return request.onward()
                .with(McpttInfo.Element.REQUEST_URI, calleeId)
                .with(McpttInfo.Element.CALLING_USER_ID, request.callerId());
    }
}

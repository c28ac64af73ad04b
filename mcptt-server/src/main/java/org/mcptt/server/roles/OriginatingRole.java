package org.mcptt.server.roles;

import java.util.List;
import org.mcptt.server.commencement.Commencement;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.rights.CallRights;
import org.mcptt.server.user.Right;
import org.mcptt.server.user.User;

/** The caller's participating function (TS 24.379 11.1.1.3.1.1). */
final class OriginatingRole {
    private final List<Service> services;
    private final MediaPolicy media;

    OriginatingRole(List<Service> services, MediaPolicy media) {
        this.services = services;
        this.media = media;
    }

    /** Throws the first {@link Refusal} in the standard's order. */
    CallRequest check(CallRequest asked, User caller) {
        CallRequest request = asked.to(asked.needs(Check.ONE_CALLEE) ? List.of(asked.target()) : asked.callees());
        if (request.needs(Check.CALLING_RIGHT)) {
            CallRights.require(caller, Right.PRIVATE_CALL, McpttWarning.NO_PRIVATE_CALLS);
        }
        if (request.needs(Check.MODE_RIGHT)) {
            request.answerMode().ifPresent(mode -> CallRights.requireMode(caller, mode));
        }
        for (Service service : services) {
            request = service.originating(request, caller);
        }
        if (request.needs(Check.MAY_CALL)) {
            CallRights.requireMayCall(caller, request.target());
        }
        media.requireAcceptable(request.submission().offer());
        if (request.needs(Check.MODE_RIGHT) && request.asked() == Commencement.FORCED) {
            CallRights.require(caller, Right.FORCE_AUTO_ANSWER, McpttWarning.NO_FORCING);
        }
        return request;
    }
}

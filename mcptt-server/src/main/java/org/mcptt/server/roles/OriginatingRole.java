package org.mcptt.server.roles;

import java.util.List;
import org.mcptt.server.commencement.Commencement;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.rights.CallRights;
import org.mcptt.server.user.Right;
import org.mcptt.server.user.User;

/** The caller's participating function (TS 24.379 11.1.1.3.1.1). */
record OriginatingRole(List<Service> services, MediaPolicy media) {
    /** Throws the first {@link Refusal} in the standard's order. */
    CallRequest check(CallRequest asked, User caller) {
        CallRequest named = asked.to(asked.needs(Check.ONE_CALLEE) ? List.of(asked.target()) : asked.callees());
        named.check(
                Check.CALLING_RIGHT,
                "the caller may make private calls",
                () -> CallRights.require(caller, Right.PRIVATE_CALL, McpttWarning.NO_PRIVATE_CALLS));
        named.answerMode()
                .ifPresent(mode -> named.check(
                        Check.MODE_RIGHT,
                        "the caller may ask for that mode",
                        () -> CallRights.requireMode(caller, mode)));
        CallRequest request = served(named, caller);
        request.check(
                Check.MAY_CALL,
                "the caller may call this callee",
                () -> CallRights.requireMayCall(caller, request.target()));
        media.requireAcceptable(request.submission().offer());
        if (request.asked() == Commencement.FORCED) {
            request.check(
                    Check.MODE_RIGHT,
                    "the caller may force an automatic answer",
                    () -> CallRights.require(caller, Right.FORCE_AUTO_ANSWER, McpttWarning.NO_FORCING));
        }
        return request;
    }

    private CallRequest served(CallRequest asked, User caller) {
        CallRequest request = asked;
        for (Service service : services) {
            request = service.originating(request, caller);
        }
        return request;
    }
}

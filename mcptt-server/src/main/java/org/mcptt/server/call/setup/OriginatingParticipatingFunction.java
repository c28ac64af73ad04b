package org.mcptt.server.call.setup;

import java.util.List;
import org.mcptt.server.call.CommencementMode;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.media.MediaPolicy;
import org.mcptt.server.support.McpttWarning;

/** The caller's participating function (TS 24.379 11.1.1.3.1.1). */
record OriginatingParticipatingFunction(List<CallService> services, MediaPolicy media) {
    /** Throws the first {@link Refusal} in the standard's order. */
    CallRequest check(CallRequest asked, User caller) {
        CallRequest named =
                asked.withTargets(asked.needs(SetupCheck.ONE_CALLEE) ? List.of(asked.target()) : asked.callees());
        named.check(
                SetupCheck.CALLING_RIGHT,
                "the caller may make private calls",
                () -> CallRights.require(caller, Right.PRIVATE_CALL, McpttWarning.NO_PRIVATE_CALLS));
        named.answerMode()
                .ifPresent(mode -> named.check(
                        SetupCheck.MODE_RIGHT,
                        "the caller may ask for that mode",
                        () -> CallRights.requireMode(caller, mode)));
        CallRequest request = served(named, caller);
        request.check(
                SetupCheck.MAY_CALL,
                "the caller may call this callee",
                () -> CallRights.requireMayCall(caller, request.target()));
        media.requireAcceptable(request.received().offer());
        if (request.requestedMode() == CommencementMode.FORCED) {
            request.check(
                    SetupCheck.MODE_RIGHT,
                    "the caller may force an automatic answer",
                    () -> CallRights.require(caller, Right.FORCE_AUTO_ANSWER, McpttWarning.NO_FORCING));
        }
        return request;
    }

    private CallRequest served(CallRequest asked, User caller) {
        CallRequest request = asked;
        for (CallService service : services) {
            request = service.originating(request, caller);
        }
        return request;
    }
}
